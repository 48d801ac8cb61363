// SPDX-License-Identifier: Apache-2.0
package dev.faqai.enumerable;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.apache.calcite.jdbc.JavaTypeFactoryImpl;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.sql.type.SqlTypeName;
import org.junit.jupiter.api.Test;

class RowConversionTest {
  private static final RelDataType TYPE =
      new JavaTypeFactoryImpl()
          .builder()
          .add("n", SqlTypeName.BIGINT)
          .add("s", SqlTypeName.VARCHAR)
          .add("f", SqlTypeName.DOUBLE)
          .build();

  private final RowConversion conversion = new RowConversion(TYPE, List.of(0, 1));

  @Test
  void theFieldsThatAreReadAreConvertedInACopy() {
    Object[] row = {1, 'c', 2};
    assertThat(conversion.apply(row)).containsExactly(1L, "c", 2);
    assertThat(row).containsExactly(1, 'c', 2);
  }

  @Test
  void aRowThatNeedsNothingIsNotCopied() {
    Object[] row = {1L, null, "unread"};
    assertThat(conversion.apply(row)).isSameAs(row);
  }
}
