// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.answers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import com.google.common.base.Splitter;
import dev.faqai.sqltests.support.Database;
import dev.faqai.sqltests.support.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/**
 * Runs every {@code sql} block of docs/sql.md on the {@link Samples}. A statement must use the
 * operator, unless a comment in it starts with "Not rewritten", and must give stock Calcite's rows.
 */
class ManualTest {
  private static final Path PAGE = Path.of("..", "docs", "sql.md");
  private static final Pattern BLOCK = Pattern.compile("(?ms)^ *```sql\\n(.*?)^ *```");

  @TestFactory
  Stream<DynamicTest> examples() throws IOException {
    List<String> statements =
        BLOCK
            .matcher(Files.readString(PAGE))
            .results()
            .flatMap(
                block ->
                    Splitter.onPattern("(?m);$")
                        .trimResults()
                        .omitEmptyStrings()
                        .splitToStream(block.group(1)))
            .toList();
    assertThat(statements).as("the examples in %s", PAGE).isNotEmpty();
    return statements.stream().map(sql -> dynamicTest(sql.replace('\n', ' '), () -> check(sql)));
  }

  private static void check(String sql) throws SQLException {
    Database database = Database.forced().withTables(Samples.tables());
    Result expected = database.stock().query(sql);
    assertThat(expected.rows()).as("the rows of %s", sql).isNotEmpty();
    if (sql.contains("-- Not rewritten")) {
      assertThat(database.explain(sql)).isEqualTo(database.stock().explain(sql));
      database.query(sql).assertSameAs(expected);
    } else {
      database.queryRewritten(sql).assertSameAs(expected);
    }
  }
}
