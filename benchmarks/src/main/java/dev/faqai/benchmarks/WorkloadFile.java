// SPDX-License-Identifier: Apache-2.0
package dev.faqai.benchmarks;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.io.MoreFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Reads a workload file.
 *
 * <p>It opens with DuckDB statements that make the tables, in which <code>${n}</code> is the size
 * and <code>${data}</code> the folder of the example data. Among them stand the lines {@code -- n:
 * SIZE} and, optionally, {@code -- largest n: SIZE} and {@code -- peers: LIST}. Then come {@code --
 * query} and optionally {@code -- by hand}, or several {@code -- query NAME}.
 */
public final class WorkloadFile {
  private static final Pattern QUERY = Pattern.compile("(?m)^-- query\\b");
  private static final Pattern BY_HAND = Pattern.compile("(?m)^-- by hand$");

  private WorkloadFile() {}

  public static List<Workload> read(Path file, Path prelude, Path data) throws IOException {
    List<String> sections = Splitter.on(QUERY).splitToList(Files.readString(file));
    checkArgument(sections.size() > 1, "%s has no '-- query' line", file);
    String header = sections.get(0);
    long size =
        setting(header, "n")
            .map(Long::parseLong)
            .orElseThrow(() -> new IllegalArgumentException(file + " has no '-- n:' line"));
    long largestSize = setting(header, "largest n").map(Long::parseLong).orElse(Long.MAX_VALUE);
    Set<Engine> peers =
        Splitter.on(',')
            .trimResults()
            .splitToStream(setting(header, "peers").orElse("duckdb, by-hand, stock"))
            .map(Engine::peer)
            .collect(Collectors.toSet());
    String script =
        Files.readString(prelude) + header.replace("${data}", data.toString().replace("'", "''"));
    Workload.Loader loader =
        (n, duckDb) -> DuckDbTables.create(duckDb, script.replace("${n}", Long.toString(n)));

    List<Workload> workloads = new ArrayList<>();
    for (String section : sections.subList(1, sections.size())) {
      int endOfLine = section.indexOf('\n');
      checkArgument(endOfLine >= 0, "%s ends before its query", file);
      String label = section.substring(0, endOfLine).strip();
      String name = MoreFiles.getNameWithoutExtension(file) + (label.isEmpty() ? "" : "/" + label);
      List<String> texts =
          Splitter.on(BY_HAND)
              .trimResults(CharMatcher.anyOf("; \r\n"))
              .splitToList(section.substring(endOfLine));
      String byHand = texts.size() > 1 ? texts.get(1) : null;
      workloads.add(new Workload(name, size, largestSize, peers, loader, texts.get(0), byHand));
    }
    return workloads;
  }

  private static Optional<String> setting(String header, String name) {
    Matcher matcher = Pattern.compile("(?m)^-- " + name + ": (.+)$").matcher(header);
    return matcher.find() ? Optional.of(matcher.group(1).strip()) : Optional.empty();
  }
}
