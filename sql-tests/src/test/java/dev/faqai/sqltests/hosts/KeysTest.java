// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.hosts;

import static org.assertj.core.api.Assertions.assertThat;

import dev.faqai.jdbc.FaqAiExplainer;
import dev.faqai.sqltests.support.Database;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;
import org.apache.calcite.DataContext;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Linq4j;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.schema.ScannableTable;
import org.apache.calcite.schema.impl.AbstractTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.joou.UInteger;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** An equality that stock Calcite hashes is never tested on the pairs. */
class KeysTest {
  private static final SideBySide HOST = new SideBySide(Database.auto().withTable("t", new Keys()));

  /** Forty rows, in groups of four that agree on each odd key. */
  private static final class Keys extends AbstractTable implements ScannableTable {
    @Override
    public RelDataType getRowType(RelDataTypeFactory factory) {
      return factory
          .builder()
          .add("id", SqlTypeName.INTEGER)
          .add("u", SqlTypeName.valueOf("UUID"))
          .nullable(true)
          .add("un", SqlTypeName.valueOf("UINTEGER"))
          .add("thing", SqlTypeName.ANY)
          .add("list", factory.createArrayType(factory.createSqlType(SqlTypeName.INTEGER), -1))
          .add("s", SqlTypeName.VARCHAR)
          .build();
    }

    @Override
    public Enumerable<Object[]> scan(DataContext root) {
      return Linq4j.asEnumerable(IntStream.range(0, 40).boxed().toList())
          .select(
              i ->
                  new Object[] {
                    i,
                    i == 3 ? null : new UUID(0, i % 10),
                    UInteger.valueOf(4_000_000_000L + i % 10),
                    i % 2 == 0 ? (Object) ("x" + i % 10) : (Object) (i % 10),
                    List.of(1, i % 10),
                    i % 3 == 0 ? "aa" : "a"
                  });
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a.s, COUNT(*) FROM t a FULL JOIN t b ON a.u = b.u GROUP BY a.s",
        "COUNT(*) FROM t a JOIN t b ON a.u IS NOT DISTINCT FROM b.u AND a.id <= b.id",
        "COUNT(*) FROM t a WHERE EXISTS (SELECT 1 FROM t b WHERE b.u = a.u AND b.id < a.id)",
        "COUNT(*), COUNT(DISTINCT b.un) FROM t a JOIN t b ON a.un = b.un",
        "COUNT(*) FROM t a FULL JOIN t b ON a.thing = b.thing AND a.id < b.id",
        "COUNT(*) FROM t a FULL JOIN t b ON a.list = b.list AND a.id < b.id",
        "COUNT(*) FROM t a JOIN t b ON a.id = b.id JOIN t c ON a.s || b.s = c.s",
        "COUNT(*) FROM t a JOIN t b ON a.id = b.id JOIN t c ON a.id * b.id = c.id JOIN t d ON c.id"
            + " < d.id"
      })
  void itIsAKeyOfTheOperator(String query) throws SQLException {
    HOST.rewrites("SELECT " + query);
    try (Connection connection = HOST.connect(HOST.database())) {
      assertThat(FaqAiExplainer.explain(connection, "SELECT " + query).operators())
          .allMatch(operator -> operator.pairwise().isEmpty());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"*", "+"})
  void orTheJoinKeepsItsStockPlan(String operator) throws SQLException {
    HOST.declines(
        "SELECT COUNT(*) FROM t a, t b, t c WHERE a.id = b.id AND a.id %s b.id = c.id"
            .formatted(operator),
        "key of a hash join");
  }
}
