// SPDX-License-Identifier: Apache-2.0
package dev.faqai.benchmarks.apps;

import dev.faqai.apps.probability.Probability;
import dev.faqai.apps.xpath.CoreXPath;
import dev.faqai.apps.xpath.XmlDocument;
import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.DriverManager;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;

/** Times a probability and an XPath on some input and on ten times as much; best of three runs. */
public final class ScalingBenchmark {
  private static final int SMALL = 100_000;
  private static final int RUNS = 3;
  private static final String CHAIN = "SELECT 1 FROM r, s, t WHERE r.x < s.x AND s.x < t.x";
  private static final CoreXPath PATH =
      CoreXPath.parse(
          "//a[descendant::c and not(following-sibling::b)]/following::b[ancestor::c or a]");

  private ScalingBenchmark() {}

  public static void main(String[] args) throws Exception {
    System.out.println("| Task | 100,000 | 1,000,000 | Ratio |");
    System.out.println("|---|--:|--:|--:|");
    report("probability of a chain, rows in each table", chain(SMALL), chain(10 * SMALL));
    report("xpath, elements read and searched", xpath(SMALL), xpath(10 * SMALL));
  }

  private static void report(String task, double small, double large) {
    System.out.printf(
        Locale.ROOT, "| %s | %.2f s | %.2f s | %.1f |%n", task, small, large, large / small);
  }

  private static double chain(int rows) throws Exception {
    Random random = new Random(1);
    try (Connection connection = DriverManager.getConnection("jdbc:faqai:lex=JAVA")) {
      for (String name : List.of("r", "s", "t")) {
        new DoubleTable(
                Map.of(
                    "x",
                    random.doubles(rows).toArray(),
                    "p",
                    random.doubles(rows, 0, 4.0 / rows).toArray()))
            .addTo(connection, name);
      }
      return seconds(() -> Probability.withColumn("p").of(connection, CHAIN));
    }
  }

  private static double xpath(int elements) throws Exception {
    StringBuilder xml = new StringBuilder();
    appendElement(xml, new Random(1), elements);
    byte[] bytes = xml.toString().getBytes(StandardCharsets.UTF_8);
    return seconds(() -> PATH.select(XmlDocument.read(new ByteArrayInputStream(bytes))));
  }

  private static void appendElement(StringBuilder xml, Random random, int size) {
    char name = "abc".charAt(random.nextInt(3));
    xml.append('<').append(name).append('>');
    for (int left = size - 1; left > 0; ) {
      int child = 1 + random.nextInt(left);
      appendElement(xml, random, child);
      left -= child;
    }
    xml.append("</").append(name).append('>');
  }

  private static double seconds(Callable<?> task) throws Exception {
    long best = Long.MAX_VALUE;
    for (int run = 0; run < RUNS; run++) {
      long start = System.nanoTime();
      task.call();
      best = Math.min(best, System.nanoTime() - start);
    }
    return best / 1e9;
  }
}
