// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.Statement;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The sql command, from its arguments to its streams and exit code. */
class SqlCommandTest {
  @TempDir Path folder;
  private Path people;

  @BeforeEach
  void writeTable() throws IOException {
    people =
        Files.writeString(
            folder.resolve("People.csv"),
            "id,name,Unit Price,born\n1,Дага,12345678.5,2001-02-03\n2,\"陳先, =x\",,\n");
  }

  private Run sql(String sql, Object... options) {
    return Run.of(
        Stream.concat(Stream.of("sql", "--data", folder, "-e", sql), Arrays.stream(options))
            .toArray());
  }

  private List<String> rows(String sql) {
    return sql(sql, "--format", "csv").lines().stream().skip(1).toList();
  }

  @Test
  void formats() {
    String all = "SELECT * FROM people";
    assertThat(sql(all).lines())
        .containsExactly(
            "id | name     | Unit Price | born",
            "---+----------+------------+-----------",
            " 1 | Дага     | 12345678.5 | 2001-02-03",
            " 2 | 陳先, =x |       NULL | NULL");
    assertThat(sql(all, "--format", "csv").lines())
        .containsExactly(
            "id,name,Unit Price,born", "1,Дага,12345678.5,2001-02-03", "2,\"陳先, =x\",,");
    assertThat(
            sql("SELECT id, id, name, id > 1 AS big, born FROM people", "--format", "json").lines())
        .containsExactly(
            "[",
            "  {\"id\":1,\"id_2\":1,\"name\":\"Дага\",\"big\":false,\"born\":\"2001-02-03\"},",
            "  {\"id\":2,\"id_2\":2,\"name\":\"陳先, =x\",\"big\":true,\"born\":null}",
            "]");
  }

  @Test
  void textStaysTextInASpreadsheetAndOnATerminal() {
    assertThat(sql("SELECT '=1+1' AS \"@a\", -1 AS n", "--spreadsheet").lines())
        .containsExactly("\ufeff'@a,n", "'=1+1,-1");
    assertThat(sql("SELECT CHR(27) || '[2J' AS a").lines()).endsWith("\\x1b[2J");
  }

  @Test
  void scriptsComeFromAFileOrStandardInput() throws IOException {
    String script =
        "\ufeff-- it's; a comment\r\n"
            + "SELECT ';' AS \"a;\" /* ; */;;\r\n"
            + "SELECT COUNT(*) AS n FROM people -- end";
    Path file = Files.writeString(folder.resolve("script.sql"), script);
    assertThat(Run.of("sql", "--format", "csv", "--data", people, file).lines())
        .containsExactly("a;", ";", "", "n", "2");
    assertThat(Run.withInput(script, "sql", "--format", "csv", "--data", people).lines())
        .containsExactly("a;", ";", "", "n", "2");
  }

  @Test
  void dataTakesSeveralPathsAndNames() throws IOException {
    Path other = Files.writeString(folder.resolve("my file.tsv"), "n\n5\n");
    assertThat(
            Run.of(
                    "sql",
                    "--data",
                    people,
                    "o=" + other,
                    "-d",
                    other,
                    "-f",
                    "csv",
                    "-e",
                    "SELECT COUNT(*) AS c FROM people, o, \"my file\"")
                .lines())
        .containsExactly("c", "2");
  }

  @Test
  void everydayNamesNeedNoQuotes() throws IOException {
    Files.writeString(
        folder.resolve("t.csv"),
        "date,day,value,start,end,time,timestamp,user,order\n2025-03-04,1,2,3,4,10:15,5,ann,6\n");
    assertThat(
            rows(
                "SELECT date, day, value, start, end, time, timestamp, user, t.order FROM t WHERE"
                    + " date > DATE '2025-01-01' ORDER BY date"))
        .containsExactly("2025-03-04,1,2,3,4,10:15:00,5,ann,6");
    assertThat(
            rows(
                "SELECT CAST(date AS TIMESTAMP) AS timestamp, '2025-01-02'::date, CAST(time AS"
                    + " TIME(0)), TIMESTAMP '2025-01-02 03:04:05' FROM t"))
        .containsExactly("2025-03-04 00:00:00,2025-01-02,10:15:00,2025-01-02 03:04:05");
    assertThat(sql("SELECT day, order FROM t").error(1))
        .contains("column 13: order is a reserved word", "\"order\"");
  }

  @Test
  void sumsAndMeansOfIntegersWorkWithoutAJoin() {
    assertThat(rows("SELECT SUM(id), AVG(id), VAR_POP(id) FROM people"))
        .containsExactly("3,1.5,0.25");
    assertThat(rows("SELECT SUM(id) OVER (ORDER BY id), AVG(id) OVER () FROM people"))
        .containsExactly("1,1.5", "3,1.5");
  }

  @Test
  void usualFunctionsWorkOnAnyScript() {
    assertThat(
            rows(
                "SELECT LEAST(id, 0), GREATEST(id, 5), CASE WHEN id = 1 THEN 'a' ELSE 'bcd' END ||"
                    + " '.' FROM people WHERE name ILIKE 'дА%' AND name NOT ILIKE 'x' AND name <>"
                    + " '陳'"))
        .containsExactly("0,5,a.");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '`',
      textBlock =
          """
          SELECT nme FROM people                # line 1, column 8: Column 'nme' not found in any table. Did you mean name?
          SELECT nmae FROM people               # Did you mean name?
          SELECT unit_price FROM people         # Did you mean "Unit Price"?
          SELECT * FROM peeple                  # Did you mean People?
          SELECT * FROM cars                    # The files are the tables People.
          SELECT id FROM people WHERE           # The statement ends too early.
          SELECT id FROM people WHERE id = = 2  # Syntax error near '='.
          SELECT id, FROM people                # Syntax error near
          SELEC id FROM people                  # line 1, column 1
          SELECT 'abc FROM people               # column 8: This quote is never closed.
          SELECT id, COUNT(*) FROM people       # column 8: Expression 'id' is not being grouped.
          SELECT 1 / (id - 1) FROM people       # division by zero
          SELECT SUM(name) FROM people          # not a number
          CREATE VIEW v AS SELECT 1             # WITH
          CREATE TABLE v (a INTEGER)            # WITH
          """)
  void queryErrors(String sql, String message) {
    assertThat(sql(sql).error(1)).contains(message);
  }

  @Test
  void anErrorHasItsPlaceInTheScriptAndStopsIt() throws IOException {
    Path script =
        Files.writeString(
            folder.resolve("s.sql"),
            "SELECT 1 AS a;\n\nSELECT id,\n  nope FROM people;\nSELECT 2 AS b;");
    Run run = Run.of("sql", "--data", people, "--format", "csv", script);
    assertThat(run.exitCode()).isEqualTo(1);
    assertThat(run.out()).isEqualTo("a\n1\n");
    assertThat(run.err().lines())
        .containsExactly(
            "error: " + script + ", line 4, column 3: Column 'nope' not found in any table.",
            "  >>>nope FROM people;");
    assertThat(sql("SELECT nope", "--stack-trace").err()).contains("\tat ");
  }

  @Test
  void aBadFileFailsOnlyTheQueriesThatNameIt() throws IOException {
    Path bad = Files.writeString(folder.resolve("bad.csv"), "a,b\n1,2\n3\n4,5\n");
    assertThat(rows("SELECT COUNT(*) FROM people")).containsExactly("2");
    assertThat(sql("SELECT * FROM bad").error(1)).startsWith("error: " + bad + ", line 3: ");
  }

  @Test
  void usageErrors() {
    assertThat(Run.of("sql", "--data", folder.resolve("none.csv"), "-e", "VALUES 1").error(2))
        .contains("none.csv: no such file");
    assertThat(Run.of("sql", folder.resolve("none.sql")).error(2))
        .contains("none.sql: no such file");
    assertThat(Run.of("sql", "--model", folder.resolve("none.json"), "-e", "VALUES 1").error(2))
        .contains("no such model");
    assertThat(Run.of("sql").error(2)).contains("no SQL");
    assertThat(Run.of("sqll").error(2)).contains("faqai sql");
    assertThat(sql("VALUES 1", "--format", "xml").error(2)).contains("--format");
    assertThat(sql("VALUES 1", "--threads", "0").error(2)).contains("--threads");
    assertThat(sql("VALUES 1", "--memory", "lots").error(2)).contains("--memory");
    assertThat(sql("VALUES 1", "--encoding", "klingon").error(2)).contains("klingon");
    assertThat(sql("VALUES 1", "--output", folder.resolve("no/such.csv")).error(2))
        .contains("Cannot write");
    assertThat(Run.of().exitCode()).isEqualTo(2);
    assertThat(Run.of("sql", "--help").lines()).anyMatch(line -> line.contains("--date-order"));
    assertThat(Run.of("--version").lines()).singleElement().asString().startsWith("faqai ");
  }

  @Test
  void outputIsWrittenWholeOrNotAtAll() throws IOException {
    Path results = Files.createDirectory(folder.resolve("results"));
    Path file = results.resolve("out.csv");
    assertThat(sql("SELECT id FROM people", "--output", file).lines()).isEmpty();
    assertThat(file).hasContent("id\n1\n2\n");
    sql("SELECT name FROM people; SELECT 1 / (id - 2) FROM people", "--output", file).error(1);
    assertThat(file).hasContent("id\n1\n2\n");
    assertThat(results.toFile().list()).containsExactly("out.csv");
  }

  @Test
  void timingGoesToStandardError() {
    Run run = sql("SELECT id FROM people", "--timing", "--format", "csv");
    assertThat(run.out()).isEqualTo("id\n1\n2\n");
    assertThat(run.err()).matches("2 rows in \\d+\\.\\d{3} s\\R");
  }

  @Test
  void aModelsDatabaseJoinsWithFiles() throws Exception {
    try (Connection database = DriverManager.getConnection("jdbc:hsqldb:mem:cli");
        Statement statement = database.createStatement()) {
      statement.execute("CREATE TABLE pets (owner INTEGER, pet VARCHAR(9))");
      statement.execute("INSERT INTO pets VALUES (1, 'кот')," + " (2, 'dog')");
      String model =
          "{version: '1.0', defaultSchema: 'db', schemas: [{name: 'db', type: 'jdbc', jdbcUrl:"
              + " 'jdbc:hsqldb:mem:cli', jdbcSchema: 'PUBLIC'}]}";
      Path file = Files.writeString(folder.resolve("model.json"), model);
      assertThat(
              sql(
                      "SELECT name FROM people JOIN pets ON owner = id WHERE pet = 'кот'",
                      "--model",
                      file,
                      "-f",
                      "csv")
                  .lines())
          .containsExactly("name", "Дага");
      Files.writeString(
          file, "{version: '1.0', schemas: [{name: 's', type: 'custom', factory: 'no.Such'}]}");
      assertThat(sql("VALUES 1", "--model", file).error(1)).contains("no.Such", "FAQAI_CLASSPATH");
      Files.writeString(file, "{\nversion: ");
      assertThat(sql("VALUES 1", "--model", file).error(1)).contains("model.json: line 2");
    }
  }

  @Test
  void theShellSeesTheSameTables() {
    Run run =
        Run.withInput(
            "!outputformat csv\n"
                + "!tables\n"
                + "SELECT MAX(id) AS top\n"
                + "FROM people;\n"
                + "SELECT nme FROM people;\n",
            "shell",
            "--data",
            folder);
    assertThat(run.out()).contains("'files','People'", "'top'\n'2'\n");
    assertThat(run.err()).contains("Did you mean name?").doesNotContain("\tat ");
    assertThat(run.exitCode()).isEqualTo(1);
  }
}
