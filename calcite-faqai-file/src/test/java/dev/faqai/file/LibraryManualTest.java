// SPDX-License-Identifier: Apache-2.0
package dev.faqai.file;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.faqai.runtime.FaqQuery;
import dev.faqai.runtime.FaqResult;
import dev.faqai.runtime.Sum;
import dev.faqai.runtime.semiring.Semiring;
import dev.faqai.runtime.semiring.Semirings;
import dev.faqai.runtime.width.Hypergraph;
import dev.faqai.runtime.width.Widths;
import dev.faqai.table.ColumnVector;
import dev.faqai.table.ColumnarTable;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.calcite.DataContext;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Linq4j;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.schema.ScannableTable;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.schema.impl.AbstractTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the code of docs/library.md, and checks that the page shows it and what it prints. */
class LibraryManualTest {
  private final PrintStream console = System.out;
  private final ByteArrayOutputStream printed = new ByteArrayOutputStream();

  @BeforeEach
  void captureOutput() {
    System.setOut(new PrintStream(printed, true, UTF_8));
  }

  @AfterEach
  void restoreOutput() {
    System.setOut(console);
  }

  record Offer(double price, long ways) {}

  static final class Cheapest implements Semiring<Offer> {
    @Override
    public Offer zero() {
      return new Offer(Double.POSITIVE_INFINITY, 0);
    }

    @Override
    public Offer one() {
      return new Offer(0, 1);
    }

    @Override
    public Offer plus(Offer left, Offer right) {
      if (left.price() == right.price()) {
        return new Offer(left.price(), left.ways() + right.ways());
      }
      return left.price() < right.price() ? left : right;
    }

    @Override
    public Offer times(Offer left, Offer right) {
      return new Offer(left.price() + right.price(), left.ways() * right.ways());
    }
  }

  static class Readings extends AbstractTable implements ColumnarTable, ScannableTable {
    private final long[] ticks;
    private final double[] levels;

    Readings(long[] ticks, double[] levels) {
      this.ticks = ticks;
      this.levels = levels;
    }

    @Override
    public RelDataType getRowType(RelDataTypeFactory types) {
      return types
          .builder()
          .add("tick", SqlTypeName.BIGINT)
          .add("level", SqlTypeName.DOUBLE)
          .build();
    }

    @Override
    public List<ColumnVector> columns(List<Integer> fields) {
      List<ColumnVector> all =
          List.of(
              new ColumnVector.Longs(ticks, new BitSet()),
              new ColumnVector.Doubles(levels, new BitSet()));
      return fields.stream().map(all::get).toList();
    }

    @Override
    public Enumerable<Object[]> scan(DataContext root) {
      return Linq4j.asEnumerable(
          () ->
              IntStream.range(0, ticks.length)
                  .mapToObj(row -> new Object[] {ticks[row], levels[row]})
                  .iterator());
    }
  }

  @Test
  void queriesPrintWhatThePageShows() throws IOException {
    long[] inHub = {1, 1, 2};
    long[] lands = {600, 660, 700};
    long[] outHub = {1, 1, 1, 2};
    long[] leaves = {640, 700, 720, 710};
    FaqResult<Long> connections =
        FaqQuery.over(Semirings.counting())
            .factor(List.of("hub", "lands"), List.of(inHub, lands))
            .factor(List.of("hub", "leaves"), List.of(outHub, leaves))
            .atMost(Sum.of("lands").plus(-1, "leaves"), -30)
            .evaluate();
    System.out.println(connections.total());
    assertPrinted(0);

    double[] inFare = {80, 50, 40};
    double[] outFare = {30, 60, 60, 20};
    FaqResult<Offer> offers =
        FaqQuery.over(new Cheapest())
            .factor(List.of("hub", "lands"), List.of(inHub, lands), i -> new Offer(inFare[i], 1))
            .factor(
                List.of("hub", "leaves"), List.of(outHub, leaves), i -> new Offer(outFare[i], 1))
            .atMost(Sum.of("lands").plus(-1, "leaves"), -30)
            .free("hub")
            .evaluate();
    for (int row = 0; row < offers.size(); row++) {
      System.out.println("hub " + offers.get(row, "hub") + ": " + offers.value(row));
    }
    assertPrinted(1);
  }

  @Test
  void widthsPrintWhatThePageShows() throws IOException {
    Hypergraph path =
        Hypergraph.builder()
            .edge("a", "b")
            .edge("b", "c")
            .edge("c", "d")
            .ligament("a", "d")
            .build();
    Widths widths = Widths.of(path);
    System.out.println("one decomposition: " + widths.relaxedFaqw());
    System.out.println("split data: " + widths.relaxedSharpSubw());
    assertPrinted(2);
  }

  @Test
  void theColumnarTablePrintsWhatThePageShows() throws IOException, SQLException {
    long[] ticks = LongStream.range(0, 10_000).toArray();
    double[] levels = Arrays.stream(ticks).mapToDouble(tick -> tick / 4.0).toArray();
    String sql = "SELECT COUNT(*), MAX(b.level) FROM readings a JOIN readings b ON b.tick < a.tick";
    try (Connection connection = DriverManager.getConnection("jdbc:faqai:caseSensitive=false")) {
      SchemaPlus root = connection.unwrap(CalciteConnection.class).getRootSchema();
      root.add("readings", new Readings(ticks, levels));
      try (Statement statement = connection.createStatement();
          ResultSet rows = statement.executeQuery(sql)) {
        rows.next();
        System.out.println(rows.getLong(1) + " pairs, highest level " + rows.getDouble(2));
      }
    }
    assertPrinted(3);
  }

  @Test
  void theTableIsScannedOnlyUnderAFilterOrInAnotherPlan() throws SQLException {
    AtomicInteger scans = new AtomicInteger();
    String join = "SELECT COUNT(*) FROM readings a JOIN readings b ON b.tick < a.tick";
    try (Connection connection = DriverManager.getConnection("jdbc:faqai:caseSensitive=false")) {
      connection
          .unwrap(CalciteConnection.class)
          .getRootSchema()
          .add(
              "readings",
              new Readings(new long[] {1, 2, 3}, new double[] {0.5, 1.5, 2.5}) {
                @Override
                public Enumerable<Object[]> scan(DataContext root) {
                  scans.incrementAndGet();
                  return super.scan(root);
                }
              });
      assertThat(Tables.query(connection, join)).containsExactly("3");
      assertThat(scans).hasValue(0);
      assertThat(Tables.query(connection, join + " WHERE b.level > 1")).containsExactly("1");
      assertThat(scans).hasValue(1);
      assertThat(Tables.query(connection, "SELECT * FROM readings"))
          .containsExactly("1|0.5", "2|1.5", "3|2.5");
    }
  }

  @Test
  void thePagesFilesPrintWhatItShows(@TempDir Path folder) throws IOException, SQLException {
    Path model = Files.writeString(folder.resolve("model.json"), blocks("json").get(0));
    Files.writeString(folder.resolve("sales.csv"), blocks("csv").get(0));
    Files.writeString(folder.resolve("spring.csv"), blocks("csv").get(1));
    String url = "jdbc:faqai:caseSensitive=false;model=" + model;
    String sql =
        """
        SELECT o.name, SUM(s.amount)
        FROM offers o JOIN sales s ON s.sold BETWEEN o.opens AND o.closes
        GROUP BY o.name ORDER BY o.name
        """;
    try (Connection connection = DriverManager.getConnection(url);
        Statement statement = connection.createStatement();
        ResultSet rows = statement.executeQuery(sql)) {
      while (rows.next()) {
        System.out.println(rows.getString(1) + ": " + rows.getLong(2));
      }
    }
    assertPrinted(4);
  }

  @Test
  void thePageShowsThisCode() throws IOException {
    String source =
        Files.readString(Path.of("src/test/java/dev/faqai/file/LibraryManualTest.java"));
    assertThat(blocks("text")).hasSize(5);
    assertThat(blocks("java"))
        .hasSize(7)
        .allSatisfy(block -> assertThat(source).containsIgnoringWhitespaces(block));
  }

  private void assertPrinted(int output) throws IOException {
    assertThat(printed.toString(UTF_8)).isEqualToNormalizingNewlines(blocks("text").get(output));
    printed.reset();
  }

  private static List<String> blocks(String language) throws IOException {
    return Pattern.compile("(?s)```" + language + "\n(.*?)```")
        .matcher(Files.readString(Path.of("../docs/library.md")))
        .results()
        .map(block -> block.group(1))
        .toList();
  }
}
