// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli.result;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.reflect.Reflection;
import java.io.BufferedWriter;
import java.io.StringWriter;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ResultPrinterTest {
  private final StringWriter out = new StringWriter();

  private static long print(ResultPrinter printer, String sql, Runnable beforeOutput)
      throws Exception {
    try (Connection connection = DriverManager.getConnection("jdbc:duckdb:");
        Statement statement = connection.createStatement();
        ResultSet rows = statement.executeQuery(sql)) {
      return printer.print(rows, beforeOutput);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1e-6::DOUBLE              | 0.000001
          9e-7::DOUBLE              | 9.0E-7
          -1e15::DOUBLE             | -1000000000000000.0
          1e16::DOUBLE              | 1.0E16
          1.1e-4::REAL              | 0.00011
          'NaN'::DOUBLE             | NaN
          1e-9::DECIMAL(20, 10)     | 0.0000000010
          """)
  void onlyAVerySmallOrLargeFloatGetsAnExponent(String value, String text) throws Exception {
    print(new ResultPrinter(ResultFormat.CSV, false, out), "SELECT " + value + " AS x", () -> {});
    assertThat(out).hasToString("x\n" + text + "\n");
  }

  @ParameterizedTest
  @CsvSource({"TABLE, x-", "CSV, x", "JSON, []"})
  void anEmptyResultIsStillWellFormed(ResultFormat format, String text) throws Exception {
    assertThat(print(new ResultPrinter(format, false, out), "SELECT 1 AS x WHERE false", () -> {}))
        .isZero();
    assertThat(out.toString()).isEqualToIgnoringWhitespace(text);
  }

  @Test
  void eachResultIsAnnouncedThenFlushedAndOnlyTheFirstHasAByteOrderMark() throws Exception {
    ResultPrinter printer = new ResultPrinter(ResultFormat.CSV, true, new BufferedWriter(out));
    Runnable announce = () -> out.write("!");
    assertThat(print(printer, "FROM range(2) r(a)", announce)).isEqualTo(2);
    assertThat(print(printer, "SELECT 7 AS b", announce)).isEqualTo(1);
    assertThat(out).hasToString("!\ufeffa\n0\n1\n!\nb\n7\n");
  }

  @Test
  void aFailureInTheFirstRowPrintsNothing() throws Exception {
    ResultPrinter printer = new ResultPrinter(ResultFormat.CSV, true, out);
    try (Connection connection = DriverManager.getConnection("jdbc:duckdb:");
        Statement statement = connection.createStatement();
        ResultSet rows = statement.executeQuery("SELECT 1")) {
      ResultSet failing =
          Reflection.newProxy(
              ResultSet.class,
              (proxy, method, arguments) -> {
                if (method.getName().equals("next")) {
                  throw new SQLException("no row");
                }
                return method.invoke(rows, arguments);
              });
      assertThatThrownBy(() -> printer.print(failing, () -> out.write("!"))).hasMessage("no row");
    }
    assertThat(out.toString()).isEmpty();
  }
}
