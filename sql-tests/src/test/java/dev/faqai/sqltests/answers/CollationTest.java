// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.answers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.faqai.sqltests.support.Database;
import dev.faqai.sqltests.support.TestTable;
import java.nio.charset.StandardCharsets;
import java.sql.SQLException;
import java.text.Collator;
import java.util.Locale;
import org.apache.calcite.jdbc.JavaCollation;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.schema.Table;
import org.apache.calcite.sql.SqlCollation;
import org.apache.calcite.sql.type.SqlTypeName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Strings whose order is a locale's, not that of their code units. */
class CollationTest {
  private static final Database DATABASE =
      Database.forced()
          .with("faqaiTuning", Database.TINY_THRESHOLDS)
          .withTable(
              "a", collated("'a', 1 ; 'B', 2 ; 'c', 3 ; 'D', 4 ; '\u00e9', 5 ; null, 6 ; 'a', 7"))
          .withTable("b", collated("'A', 6 ; 'b', 5 ; 'C', 4 ; 'f', 3 ; 'Z', 8 ; 'B', 9"));

  private static Table collated(String rows) {
    TestTable plain = TestTable.parse("s VARCHAR, x", rows);
    SqlCollation english =
        new JavaCollation(
            SqlCollation.Coercibility.IMPLICIT,
            Locale.US,
            StandardCharsets.ISO_8859_1,
            Collator.TERTIARY);
    return new TestTable(plain.fields(), plain.rows()) {
      @Override
      public RelDataType getRowType(RelDataTypeFactory factory) {
        RelDataType text =
            factory.createTypeWithCharsetAndCollation(
                factory.createSqlType(SqlTypeName.VARCHAR), StandardCharsets.ISO_8859_1, english);
        return factory
            .builder()
            .add("s", factory.createTypeWithNullability(text, true))
            .add("x", SqlTypeName.INTEGER)
            .build();
      }
    };
  }

  @Test
  void theCollationChangesTheAnswer() throws SQLException {
    String sql =
        "SELECT COUNT(*) FROM a WHERE x = 1 AND EXISTS (SELECT 1 FROM b WHERE x = 8 AND a.s < b.s)";
    assertThat(DATABASE.stock().query(sql).lines()).containsExactly("1");
  }

  /** These may be declined, but must not be answered in the order of code units. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT COUNT(*), SUM(b.x) FROM a JOIN b ON a.s < b.s",
        "SELECT a.x, COUNT(b.x) FROM a LEFT JOIN b ON a.s >= b.s GROUP BY a.x",
        "SELECT x, (SELECT COUNT(*) FROM b WHERE b.s <= a.s) FROM a",
        "SELECT a.x, MIN(b.s), MAX(b.s) FROM a JOIN b ON a.x < b.x GROUP BY a.x",
        "SELECT a.x, ARG_MAX(b.x, b.s) FROM a JOIN b ON a.x < b.x GROUP BY a.x",
        "SELECT COUNT(*) FILTER (WHERE a.s > b.s) FROM a JOIN b ON a.x < b.x",
        "SELECT COUNT(*) FROM a JOIN b ON a.s <> b.s OR a.x > b.x"
      })
  void orderFollowsTheCollation(String sql) throws SQLException {
    DATABASE.query(sql).assertSameAs(DATABASE.stock().query(sql));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT COUNT(*) FROM a JOIN b ON a.x < b.x AND a.s < b.s",
        "SELECT COUNT(b.s) FROM a JOIN b ON a.x < b.x WHERE a.s > 'b'"
      })
  void otherConditionsStillUseTheOperator(String sql) throws SQLException {
    DATABASE.queryRewritten(sql).assertSameAs(DATABASE.stock().query(sql));
  }
}
