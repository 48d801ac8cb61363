// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.random;

import com.google.common.base.Splitter;
import dev.faqai.sqltests.support.RemoteDatabase;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Random queries under AUTO over each kind of source, some of them under views and INSERT. The
 * system property faqai.kinds lists the kinds to run. To repeat a finding:
 *
 * <pre>
 * mvn -pl sql-tests -am test -Dtest='HostDifferentialTest#slice' -Dfaqai.kinds=KIND \
 *   -Dfaqai.seed=SEED -Dfaqai.count=1
 * </pre>
 */
class HostDifferentialTest {
  static List<HostKind> kinds() {
    String kinds = System.getProperty("faqai.kinds");
    return kinds == null
        ? List.of(HostKind.values())
        : Splitter.on(',').splitToStream(kinds).map(HostKind::valueOf).toList();
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void slice(HostKind kind) throws Exception {
    check(kind, 1_000, kind == HostKind.LARGE_DATABASE ? 8 : 30);
  }

  @ParameterizedTest
  @MethodSource("kinds")
  @Tag("long")
  void many(HostKind kind) throws Exception {
    check(kind, 100_000, kind == HostKind.LARGE_DATABASE ? 200 : 2_000);
  }

  private static void check(HostKind kind, long seedsPerKind, int count) throws Exception {
    try (Host host = new Host(RemoteDatabase.hsqldb(), RemoteDatabase.hsqldb())) {
      kind.check(host, kind.name(), seedsPerKind, count);
    }
  }
}
