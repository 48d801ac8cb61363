// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.exec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class MemoryTest {
  private static final long POOL = Memory.defaultLimit();

  @Test
  void runsThatShareTheHeapGetWhatTheOthersLeave() {
    Memory first = new Memory(POOL);
    Memory second = new Memory(POOL);
    first.share();
    second.share();
    first.expect(POOL / 4);
    assertThat(first.limit()).isEqualTo(POOL);
    assertThat(second.limit()).isEqualTo(POOL - POOL / 4);
    first.hold("a test", POOL);
    assertThat(second.limit()).isBetween(POOL / 16, POOL / 4);
    first.leave();
    assertThat(second.limit()).isEqualTo(POOL);
    second.leave();
  }

  @Test
  void onlyARunThatCanSpillMayExceedItsLimitAndNoneTheHeap() {
    Memory memory = new Memory(100);
    assertThatThrownBy(() -> memory.hold("a test", 101)).hasMessageContaining("a test");
    memory.share();
    memory.hold("a test", 101).close();
    assertThatThrownBy(() -> memory.hold("a test", 3 * POOL)).hasMessageContaining("-Xmx");
    memory.leave();
  }
}
