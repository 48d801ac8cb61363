// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.support;

import static org.assertj.core.api.Assertions.assertThat;

import dev.faqai.sqltests.support.SourceMeter.Usage;
import java.sql.Connection;
import java.sql.SQLException;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;

/** A meter that miscounts would hide faults, or invent them. */
class SourceMeterTest {
  private final SourceMeter meter = new SourceMeter();

  @Test
  void countsTheRowsAndConnectionsOfADatabase() throws SQLException {
    try (RemoteDatabase remote = RemoteDatabase.hsqldb()) {
      remote.execute("CREATE TABLE t (x INTEGER)");
      remote.execute("INSERT INTO t VALUES (1), (2), (3)");
      DataSource source = meter.watch(remote.dataSource());
      Database stock =
          Database.auto().stock().withSchema("db", RemoteDatabase.schema("db", source));
      stock.query("SELECT x FROM db.t");
      stock.query("SELECT x FROM db.t WHERE x > 1");
      assertThat(meter.usage()).isEqualTo(new Usage(5, 1, 2, 2));

      Connection forgotten = source.getConnection();
      stock.query("SELECT COUNT(*) FROM db.t");
      assertThat(meter.usage()).isEqualTo(new Usage(6, 2, 3, 3));
      meter.reset();
      assertThat(forgotten.isClosed()).isTrue();
    }
  }

  @Test
  void countsOnlyTheRowsThatPassATablesFilter() throws SQLException {
    TestTable rows = TestTable.parse("x, y", "1, 1 ; 2, null ; 3, 3 ; null, 4");
    Database stock =
        Database.auto()
            .stock()
            .withTable("f", new MeteredTable.Filterable(rows, meter))
            .withTable("p", new MeteredTable.Projectable(rows, meter));
    assertThat(stock.query("SELECT y FROM f WHERE x IN (1, 3)").lines()).containsExactly("1", "3");
    assertThat(stock.query("SELECT x FROM p WHERE y IS NULL").lines()).containsExactly("2");
    assertThat(meter.usage()).isEqualTo(new Usage(3, 1, 2, 2));
  }
}
