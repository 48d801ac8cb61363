// SPDX-License-Identifier: Apache-2.0
package dev.faqai.benchmarks;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Joiner;
import com.google.common.base.Splitter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The timings so far, kept in a file of tab-separated lines that outlives a worker. */
final class Journal {
  private final Path file;
  private final List<Timing> timings = new ArrayList<>();

  Journal(Path file) throws IOException {
    this.file = file;
    if (Files.exists(file)) {
      for (String line : Files.readAllLines(file)) {
        timings.add(parse(line));
      }
    }
  }

  void add(Timing timing) throws IOException {
    String line =
        Joiner.on('\t')
            .join(
                timing.workload(),
                timing.size(),
                timing.engine(),
                timing.outcome(),
                timing.millis(),
                timing.fingerprint(),
                timing.heapBytes(),
                timing.rewritten());
    Files.write(file, List.of(line), StandardOpenOption.CREATE, StandardOpenOption.APPEND);
    timings.add(timing);
  }

  Optional<Timing> find(Case measured, Engine engine) {
    return atAnySize(measured, engine).filter(t -> t.size() == measured.size()).findFirst();
  }

  boolean ranOutOfTimeBelow(Case measured, Engine engine) {
    return atAnySize(measured, engine)
        .anyMatch(t -> t.size() < measured.size() && t.outcome() == Timing.Outcome.OUT_OF_TIME);
  }

  private Stream<Timing> atAnySize(Case measured, Engine engine) {
    return timings.stream()
        .filter(t -> t.workload().equals(measured.workload().name()))
        .filter(t -> t.engine().equals(engine.name()));
  }

  private Timing parse(String line) {
    List<String> fields = Splitter.on('\t').splitToList(line);
    checkArgument(fields.size() == 8, "%s is not a journal; it holds the line: %s", file, line);
    return new Timing(
        fields.get(0),
        Long.parseLong(fields.get(1)),
        fields.get(2),
        Timing.Outcome.valueOf(fields.get(3)),
        Double.parseDouble(fields.get(4)),
        fields.get(5),
        Long.parseLong(fields.get(6)),
        Boolean.parseBoolean(fields.get(7)));
  }
}
