// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.random;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Multiset;
import com.google.common.collect.TreeMultiset;
import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import dev.faqai.sqltests.random.Verdict.Kind;
import dev.faqai.sqltests.support.DuckDb;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * A run of random queries. Query number i comes from the seed plus i, so a finding's seed with a
 * count of 1 repeats it. The system properties faqai.seed, faqai.count and faqai.dataSets override
 * a test's own values. Findings, and the queries that were slow or kept their stock plan, are also
 * written to target/random.
 */
final class Campaign {
  /** Shrinking is slow, and the first few faults usually show all that is wrong. */
  private static final int FAULTS_SHRUNK = Integer.getInteger("faqai.shrink", 5);

  private static final Duration SLOW = Duration.ofSeconds(3);

  private final String name;
  private final Function<Dice, List<Experiment>> experiments;
  private final long firstSeed;
  private final int count;
  private final Path folder;

  private final Multiset<Query.Form> trials = TreeMultiset.create();
  private final Multiset<Query.Form> rewritten = TreeMultiset.create();
  private final Multiset<Kind> runs = TreeMultiset.create();
  private final Multiset<Kind> findings = TreeMultiset.create();
  private final Multiset<String> faults = TreeMultiset.create();
  private final Multiset<String> excused = TreeMultiset.create();
  private final List<String> shrunkFaults = new ArrayList<>();

  Campaign(Profile profile, long seed, int count, int dataSets) {
    this(
        profile.name(),
        seed,
        count,
        dice -> profile.draw(dice, Integer.getInteger("faqai.dataSets", dataSets)));
  }

  Campaign(String name, long seed, int count, Function<Dice, List<Experiment>> experiments) {
    this.name = name;
    this.experiments = experiments;
    this.firstSeed = Long.getLong("faqai.seed", seed);
    this.count = Integer.getInteger("faqai.count", count);
    this.folder = Path.of("target", "random", name + "-" + firstSeed);
  }

  /** Runs the queries, and fails on any fault or if too few use the operator. */
  void check(int percentRewritten) throws IOException, SQLException {
    if (Files.exists(folder)) {
      MoreFiles.deleteRecursively(folder, RecursiveDeleteOption.ALLOW_INSECURE);
    }
    Files.createDirectories(folder);
    try (DuckDb duckDb = new DuckDb()) {
      for (long seed = firstSeed; seed < firstSeed + count; seed++) {
        for (Experiment experiment : experiments.apply(new Dice(seed))) {
          run(seed, experiment, duckDb);
        }
      }
    }
    System.out.println(this);
    assertThat(findings.count(Kind.FAULT))
        .withFailMessage(() -> this + "\n\n" + String.join("\n", shrunkFaults))
        .isZero();
    // One query, repeated from its seed, says nothing about shares.
    if (count == 1) {
      return;
    }
    assertThat(100.0 * rewritten.size() / trials.size())
        .as("the percentage that uses the operator; see %s", folder)
        .isGreaterThanOrEqualTo(percentRewritten);
    assertThat(runs.count(Kind.STOCK_STOPS_EARLY) + runs.count(Kind.STOCK_STOPS_BEFORE_AN_ERROR))
        .as("runs in which stock stops reading sooner")
        .isLessThanOrEqualTo(1 + runs.size() / 50);
    assertThat(runs.count(Kind.UNDECIDED))
        .as("runs that nothing could judge")
        .isLessThanOrEqualTo(runs.size() / 3);
  }

  private void run(long seed, Experiment experiment, DuckDb duckDb)
      throws IOException, SQLException {
    Query query = experiment.query();
    Fixture fixture = experiment.fixture();
    Finding worst = null;
    long start = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
    try (Trial trial = fixture.prepare(query, duckDb)) {
      for (DataSet dataSet : experiment.data()) {
        Verdict verdict = trial.judge(dataSet, worst == null && experiment.auditsStock());
        runs.add(verdict.kind());
        if (worst == null || verdict.kind().compareTo(worst.verdict().kind()) > 0) {
          worst = new Finding(seed, fixture, query, dataSet, verdict);
        }
        if (verdict.kind() == Kind.FAULT) {
          break;
        }
      }
      trials.add(query.form());
      if (trial.isRewritten()) {
        rewritten.add(query.form());
      } else {
        log(
            "declined",
            "-- %d: %s\n%s\n".formatted(seed, trial.reasons(), query.text(Sql.Dialect.CALCITE)));
      }
    }
    Duration taken =
        Duration.ofNanos(ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - start);
    if (taken.compareTo(SLOW) > 0) {
      log(
          "slow",
          "-- %d: %s, %s\n%s\n"
              .formatted(
                  seed, taken, fixture.settings().properties(), query.text(Sql.Dialect.CALCITE)));
    }
    record(worst, duckDb);
  }

  private void record(Finding finding, DuckDb duckDb) throws IOException, SQLException {
    Kind kind = finding.verdict().kind();
    int earlier = findings.add(kind, 1);
    if (kind == Kind.RIGHT) {
      return;
    }
    if (kind == Kind.FAULT || kind == Kind.STOCK_IS_WRONG) {
      (kind == Kind.FAULT ? faults : excused).add(finding.verdict().symptom());
    }
    boolean shrinks = kind.compareTo(Kind.SHARED_WITH_STOCK) >= 0 && earlier < FAULTS_SHRUNK;
    String text = (shrinks ? finding.shrunk(duckDb) : finding).toString();
    log(kind.name().toLowerCase(Locale.ROOT), text);
    if (shrinks && kind == Kind.FAULT) {
      shrunkFaults.add(text);
    }
  }

  private void log(String file, String text) throws IOException {
    Files.writeString(
        folder.resolve(file + ".sql"),
        text + "\n",
        StandardOpenOption.CREATE,
        StandardOpenOption.APPEND);
  }

  @Override
  public String toString() {
    String byForm =
        trials.elementSet().stream()
            .map(form -> form + " " + rewritten.count(form) + "/" + trials.count(form))
            .collect(Collectors.joining(", "));
    return """
    %s from seed %d: %d queries. %d of %d plans use the operator (%s).
      Stock fails on %d, and the driver on %d of those. Excused: %s. Faults: %s.
      Runs: %s.\
    """
        .formatted(
            name,
            firstSeed,
            count,
            rewritten.size(),
            trials.size(),
            byForm,
            findings.count(Kind.UNDECIDED) + findings.count(Kind.STOCK_FAILS),
            findings.count(Kind.UNDECIDED),
            excused,
            faults,
            runs);
  }
}
