// SPDX-License-Identifier: Apache-2.0
package dev.faqai.benchmarks;

import com.google.errorprone.annotations.FormatMethod;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.checkerframework.checker.nullness.qual.Nullable;

/** The Markdown table: a line for each case, and two columns for each peer that ran. */
final class Report {
  private final List<Case> cases;
  private final List<Engine> peers;
  private final Journal journal;
  private final Options options;

  Report(List<Case> cases, List<Engine> engines, Journal journal, Options options) {
    this.cases = cases;
    this.journal = journal;
    this.options = options;
    this.peers =
        engines.stream()
            .filter(engine -> !engine.equals(Engine.DRIVER))
            .filter(engine -> cases.stream().anyMatch(c -> journal.find(c, engine).isPresent()))
            .toList();
  }

  /** Returns whether the driver never failed and never disagreed with a peer. */
  boolean isClean() {
    return cases.stream()
        .allMatch(
            c ->
                disagreeing(c).isEmpty()
                    && journal
                        .find(c, Engine.DRIVER)
                        .filter(timing -> timing.outcome() != Timing.Outcome.FAILED)
                        .isPresent());
  }

  String markdown() {
    boolean showsGrowth = options.scales.size() > 1;
    List<String> header = new ArrayList<>(List.of("Workload", "n", Engine.DRIVER.name()));
    if (showsGrowth) {
      header.add("Growth");
    }
    peers.forEach(peer -> header.addAll(List.of(peer.name(), "Ratio")));
    header.addAll(List.of("Peak heap", "Rewritten", options.planOnly ? "Plans" : "Rows"));
    StringBuilder out = new StringBuilder(line(header));
    out.append("|---|").append("--:|".repeat(header.size() - 3)).append("---|---|\n");

    Timing previous = null;
    for (Case measured : cases) {
      Timing ours = journal.find(measured, Engine.DRIVER).orElse(null);
      if (ours == null) {
        continue;
      }
      List<String> cells = new ArrayList<>();
      cells.addAll(List.of(ours.workload(), format("%,d", ours.size()), time(ours)));
      if (showsGrowth) {
        boolean continues = previous != null && previous.workload().equals(ours.workload());
        cells.add(continues ? ratio(ours, previous) : "");
      }
      for (Engine peer : peers) {
        Timing theirs = journal.find(measured, peer).orElse(null);
        cells.add(theirs == null ? "" : time(theirs));
        cells.add(theirs == null ? "" : ratio(theirs, ours));
      }
      cells.add(ours.heapBytes() == 0 ? "" : format("%,d MB", ours.heapBytes() >> 20));
      cells.add(!ours.finished() ? "" : ours.rewritten() ? "yes" : "no");
      cells.add(agreement(measured));
      out.append(line(cells));
      previous = ours;
    }
    return out.append('\n').append(legend(showsGrowth)).toString();
  }

  private String legend(boolean showsGrowth) {
    return "A ratio is the peer's time over that of FAQ-AI. "
        + (showsGrowth ? "Growth is FAQ-AI's time over its time in the line above. " : "")
        + "Peak heap is beyond the input, uncollected garbage included. "
        + format("Medians of up to %d warm runs; † marks a single run. ", options.runs)
        + format(
            "Threads: %d of %d cores. Heap: %s%s. Java %s on %s %s.%n",
            options.threads,
            Runtime.getRuntime().availableProcessors(),
            options.heap,
            options.headroomMegabytes == null ? "" : ", " + options.headroomMegabytes + " MB free",
            System.getProperty("java.version"),
            System.getProperty("os.name"),
            System.getProperty("os.arch"));
  }

  private String agreement(Case measured) {
    List<String> disagreeing = disagreeing(measured);
    if (!disagreeing.isEmpty()) {
      return "**differ** from " + String.join(", ", disagreeing);
    }
    return comparable(measured).isEmpty() ? "not compared" : "equal";
  }

  private List<String> disagreeing(Case measured) {
    String ours = journal.find(measured, Engine.DRIVER).map(Timing::fingerprint).orElse("");
    return comparable(measured).stream()
        .filter(theirs -> !theirs.fingerprint().equals(ours))
        .map(Timing::engine)
        .toList();
  }

  /** Returns the timings of the peers whose output should equal the driver's. */
  private List<Timing> comparable(Case measured) {
    Timing ours = journal.find(measured, Engine.DRIVER).orElse(null);
    if (ours == null || !ours.finished() || (options.planOnly && ours.rewritten())) {
      return List.of();
    }
    return peers.stream()
        .flatMap(peer -> journal.find(measured, peer).stream())
        .filter(Timing::finished)
        .toList();
  }

  private static String time(Timing timing) {
    return switch (timing.outcome()) {
      case WARM -> duration(timing.millis());
      case SINGLE -> duration(timing.millis()) + " †";
      case OUT_OF_TIME -> "out of time (" + duration(timing.millis()) + ")";
      case SKIPPED -> "skipped";
      case FAILED -> "failed";
    };
  }

  private static String ratio(Timing numerator, @Nullable Timing denominator) {
    if (denominator == null || !denominator.finished()) {
      return "";
    }
    String ratio = threeDigits(numerator.millis() / denominator.millis());
    if (numerator.outcome() == Timing.Outcome.OUT_OF_TIME) {
      return "> " + ratio;
    }
    return numerator.finished() ? ratio : "";
  }

  static String duration(double millis) {
    return millis < 1000 ? threeDigits(millis) + " ms" : threeDigits(millis / 1000) + " s";
  }

  private static String threeDigits(double value) {
    return new BigDecimal(value, new MathContext(3)).toPlainString();
  }

  private static String line(List<String> cells) {
    return "| " + String.join(" | ", cells) + " |\n";
  }

  @FormatMethod
  private static String format(String format, Object... arguments) {
    return String.format(Locale.ROOT, format, arguments);
  }
}
