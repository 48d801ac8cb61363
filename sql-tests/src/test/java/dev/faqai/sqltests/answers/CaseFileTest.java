// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.answers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import com.google.common.base.Splitter;
import com.google.common.io.Resources;
import dev.faqai.sqltests.support.Database;
import dev.faqai.sqltests.support.DuckDb;
import dev.faqai.sqltests.support.Errors;
import dev.faqai.sqltests.support.Prepared;
import dev.faqai.sqltests.support.TestTable;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/**
 * Runs the files of cases. Blank lines separate the cases. A case has a comment that names it, any
 * lines {@code set PROPERTY=VALUE} and {@code table NAME(COLUMNS): ROWS}, a query, and after {@code
 * =>} the right rows in any order, or {@code no rows}, or {@code error} for a total that does not
 * fit. Each runs through the operator, with the usual thresholds and with tiny ones.
 */
class CaseFileTest {
  private static final Pattern SET = Pattern.compile("set (\\w+)=(.*)");
  private static final Pattern TABLE = Pattern.compile("table (\\w+)\\((.*?)\\):(.*)");

  @TestFactory
  Stream<DynamicTest> traps() throws IOException {
    return cases("traps.sql", false);
  }

  @TestFactory
  Stream<DynamicTest> queriesThatStockCalciteGetsWrong() throws IOException {
    return cases("stock-faults.sql", true);
  }

  @TestFactory
  Stream<DynamicTest> edges() throws IOException {
    return cases("edges.sql", false);
  }

  private static Stream<DynamicTest> cases(String file, boolean askDuckDb) throws IOException {
    String text =
        Resources.toString(Resources.getResource("cases/" + file), StandardCharsets.UTF_8);
    return Splitter.on("\n\n")
        .trimResults()
        .splitToStream(text)
        .filter(block -> !block.lines().allMatch(line -> line.startsWith("--")))
        .map(
            block ->
                dynamicTest(
                    block.lines().findFirst().orElseThrow(), () -> check(block, askDuckDb)));
  }

  private static void check(String block, boolean askDuckDb) throws SQLException {
    Map<String, TestTable> tables = new HashMap<>();
    Database database = Database.forced();
    StringBuilder sql = new StringBuilder();
    String expected = null;
    for (String line : block.lines().toList()) {
      Matcher set = SET.matcher(line);
      Matcher table = TABLE.matcher(line);
      if (set.matches()) {
        database = database.with(set.group(1), set.group(2));
      } else if (table.matches()) {
        tables.put(table.group(1), TestTable.parse(table.group(2), table.group(3)));
      } else if (line.startsWith("=> ")) {
        expected = line.substring("=> ".length());
      } else {
        sql.append(line).append('\n');
      }
    }
    assertThat(expected).as("the line that starts with => in %s", block).isNotNull();
    if (askDuckDb) {
      try (DuckDb duckDb = new DuckDb()) {
        duckDb.load(tables);
        assertThat(duckDb.query(sql.toString()).lines())
            .containsExactlyInAnyOrderElementsOf(rows(expected));
      }
    }
    database = database.withTables(tables);
    check(database, sql.toString(), expected);
    // The joins that overflow a count are too large to go through in chunks of four rows.
    if (!expected.equals("error")) {
      check(database.with("faqaiTuning", Database.TINY_THRESHOLDS), sql.toString(), expected);
    }
  }

  private static void check(Database database, String sql, String expected) throws SQLException {
    try (Connection connection = database.connect();
        Prepared prepared = Prepared.rewritten(connection, sql)) {
      if (expected.equals("error")) {
        Errors.assertFromOperator(catchThrowable(prepared::run), "does not fit");
        return;
      }

      assertThat(prepared.run().lines())
          .as("%s%s", sql, database.properties())
          .containsExactlyInAnyOrderElementsOf(rows(expected));
    }
  }

  private static List<String> rows(String expected) {
    return expected.equals("no rows") ? List.of() : Splitter.on(" ; ").splitToList(expected);
  }
}
