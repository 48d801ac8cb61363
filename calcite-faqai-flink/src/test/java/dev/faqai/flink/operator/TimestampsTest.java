// SPDX-License-Identifier: Apache-2.0
package dev.faqai.flink.operator;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.LocalDateTime;
import java.util.List;
import java.util.stream.Stream;
import org.apache.flink.table.data.TimestampData;
import org.junit.jupiter.api.Test;

/** Codes keep the order and the digits of timestamps. */
class TimestampsTest {
  @Test
  void codesAreInOrderAndDecode() {
    List<TimestampData> ascending =
        Stream.of(
                "0000-01-01T00:00:00.000001",
                "1716-06-28T09:46:39.999999",
                "1716-06-28T09:46:40",
                "1969-12-31T23:59:59.999999999",
                "2024-02-29T00:00:00.000000001",
                "2024-02-29T00:00:00.000000002",
                "2223-07-06T14:13:19.999999999",
                "2223-07-06T14:13:20",
                "9999-12-31T23:59:59.999999")
            .map(text -> TimestampData.fromLocalDateTime(LocalDateTime.parse(text)))
            .toList();
    List<Long> codes = ascending.stream().map(Timestamps::encode).toList();
    assertThat(codes).isSorted().doesNotHaveDuplicates();
    assertThat(codes.stream().map(Timestamps::decode)).isEqualTo(ascending);
  }
}
