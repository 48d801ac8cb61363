// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.hosts;

import static org.assertj.core.api.Assertions.assertThat;

import dev.faqai.sqltests.support.Database;
import dev.faqai.sqltests.support.TestTable;
import java.sql.SQLException;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.calcite.materialize.MaterializationService;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.schema.Table;
import org.apache.calcite.schema.TableFactory;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Models with materialized views, and with a lattice. */
public class MaterializedViewTest {
  private static final String GROUPED =
      "SELECT d.g, SUM(f.v) AS t FROM s.f JOIN s.d ON f.k = d.k GROUP BY d.g";
  private static final String FILTERED = "SELECT * FROM s.f WHERE v > 10";

  /** Makes the model's tables. */
  public static final class Factory implements TableFactory<Table> {
    @Override
    public Table create(
        SchemaPlus schema, String name, Map<String, Object> operand, RelDataType rowType) {
      return name.equals("F")
          ? TestTable.generated(
              "K INTEGER NOT NULL, V INTEGER NOT NULL",
              14,
              i -> new Object[] {(int) i % 3, (int) i})
          : TestTable.parse("K INTEGER NOT NULL, G INTEGER NOT NULL", "0, 1 ; 1, 12 ; 2, 12");
    }
  }

  private static SideBySide model(String lattices, String... views) {
    String declared =
        IntStream.range(0, views.length)
            .mapToObj(i -> "{view:'V%d',table:'MV%d',sql:'%s'}".formatted(i, i, views[i]))
            .collect(Collectors.joining(","));
    String table = "{name:'%s',type:'custom',factory:'" + Factory.class.getName() + "'}";
    return new SideBySide(
        Database.auto()
            .with(
                "model",
                "inline:{version:'1.0',defaultSchema:'S',schemas:[{name:'S',tables:[%s,%s]},{name:'M'%s,materializations:[%s]}]}"
                    .formatted(table.formatted("F"), table.formatted("D"), lattices, declared)));
  }

  @BeforeEach
  void forgetOtherViews() {
    MaterializationService.setThreadLocal();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT COUNT(*) FROM f JOIN d ON f.k < d.k",
        "SELECT f.v, d.g FROM f JOIN d ON f.v < d.g",
        "SELECT g, (SELECT COUNT(*) FROM f WHERE f.v < d.g) FROM d"
      })
  void aViewThatDoesNotApplyChangesNothing(String sql) throws SQLException {
    assertThat(model("", FILTERED, GROUPED).rewrites(sql).plan()).doesNotContain("MV");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        GROUPED,
        "SELECT d.g, SUM(f.v) FROM f JOIN d ON f.k = d.k WHERE d.g = 12 GROUP BY d.g"
      })
  void aViewThatHoldsTheAnswerGivesIt(String sql) throws SQLException {
    assertThat(model("", FILTERED, GROUPED).declines(sql, "materialized view").plan())
        .contains("MV1");
  }

  @Test
  void aViewOfOneInputIsJoinedByTheOperator() throws SQLException {
    assertThat(
            model("", FILTERED)
                .rewrites(
                    "SELECT COUNT(*) FROM (SELECT * FROM f WHERE v > 10) f JOIN d ON f.v < d.g")
                .plan())
        .contains("MV0");
  }

  @Test
  void aLatticeAnswersFromItsTile() throws SQLException {
    SideBySide host =
        model(
            ",lattices:[{name:'STAR',auto:true,rowCountEstimate:1000,sql:'SELECT 1 FROM s.f JOIN"
                + " s.d ON f.k = d.k',"
                + "defaultMeasures:[{agg:'count'}],tiles:[{dimensions:['G'],measures:[{agg:'count'}]}]}]");
    host.declines(
        "SELECT d.g, COUNT(*) FROM f JOIN d ON f.k = d.k GROUP BY d.g", "materialized view");
    host.rewrites("SELECT f.v, d.g FROM f JOIN d ON f.v < d.g");
  }
}
