// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.translate;

import static org.assertj.core.api.Assertions.assertThat;

import dev.faqai.runtime.engine.plan.ValueType;
import java.sql.Date;
import org.apache.calcite.adapter.java.JavaTypeFactory;
import org.apache.calcite.jdbc.JavaTypeFactoryImpl;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.type.SqlTypeName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ValueTypesTest {
  private static final JavaTypeFactory TYPES = new JavaTypeFactoryImpl();

  @ParameterizedTest
  @CsvSource({
    "BOOLEAN, BOOLEAN",
    "SMALLINT, SMALLINT",
    "DATE, INTEGER",
    "TIME, INTEGER",
    "TIMESTAMP, BIGINT",
    "FLOAT, DOUBLE",
    "REAL, REAL",
    "VARCHAR, COMPARABLE",
    "VARBINARY, COMPARABLE",
    "ANY, OTHER"
  })
  void aTypeIsHeldAsCalciteHoldsIt(SqlTypeName type, ValueType.Kind kind) {
    assertThat(ValueTypes.of(TYPES.createSqlType(type)).kind()).isEqualTo(kind);
  }

  @ParameterizedTest
  @CsvSource({
    "INTEGER, DECIMAL, true",
    "REAL, DOUBLE, true",
    "CHAR, VARCHAR, true",
    "INTEGER, DOUBLE, false",
    "DATE, TIMESTAMP, false",
    "DATE, INTEGER, false",
    "ANY, ANY, false"
  })
  void typesAreAlikeIfTheirValuesCompareAsHeld(SqlTypeName left, SqlTypeName right, boolean alike) {
    assertThat(ValueTypes.areAlike(TYPES.createSqlType(left), TYPES.createSqlType(right)))
        .isEqualTo(alike);
  }

  @Test
  void aJavaDateIsAnObjectUntilItIsMadeInternal() {
    RexNode date = new RexInputRef(0, TYPES.createJavaType(Date.class));
    assertThat(ValueTypes.of(date.getType()).kind()).isEqualTo(ValueType.Kind.COMPARABLE);
    assertThat(ValueTypes.of(ValueTypes.internal(new RexBuilder(TYPES), date).getType()))
        .isEqualTo(ValueType.INTEGER);
  }

  @Test
  void onlyListedJavaClassesAreKnown() {
    assertThat(ValueTypes.isKnown(TYPES.createJavaType(int.class))).isTrue();
    assertThat(ValueTypes.isKnown(TYPES.createJavaType(char.class))).isFalse();
  }
}
