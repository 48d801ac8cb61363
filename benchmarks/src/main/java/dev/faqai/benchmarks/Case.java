// SPDX-License-Identifier: Apache-2.0
package dev.faqai.benchmarks;

import static com.google.common.base.Preconditions.checkArgument;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A workload at one size. */
record Case(Workload workload, long size) {
  private static final Pattern SIZED = Pattern.compile("(.+):([1-9]\\d*)");

  /** Returns the cases that the command line asks for, each workload's sizes in rising order. */
  static List<Case> select(Options options) throws IOException {
    Map<String, Case> chosen = new LinkedHashMap<>();
    for (String argument : options.workloads) {
      Matcher sized = SIZED.matcher(argument);
      boolean hasSize = sized.matches();
      Long size = hasSize ? Long.valueOf(sized.group(2)) : options.size;
      for (Workload workload : find(hasSize ? sized.group(1) : argument)) {
        chosen.put(workload.name(), new Case(workload, size == null ? workload.size() : size));
      }
    }
    return chosen.values().stream()
        .flatMap(base -> options.scales.stream().sorted().map(base::times).distinct())
        .toList();
  }

  private Case times(double scale) {
    return new Case(
        workload, Math.min(Math.max(1, Math.round(size * scale)), workload.largestSize()));
  }

  private static List<Workload> find(String name) throws IOException {
    Path root = Path.of(System.getProperty("faqai.root", "."));
    Path folder = root.resolve("benchmarks/workloads");
    Path prelude = folder.resolve("_prelude.sql");
    Path data = root.resolve("examples/data");
    if (name.endsWith(".sql")) {
      checkArgument(Files.isRegularFile(Path.of(name)), "There is no file %s", name);
      return WorkloadFile.read(Path.of(name), prelude, data);
    }
    List<Workload> known = new ArrayList<>();
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.sorted().toList()) {
        if (file.toString().endsWith(".sql") && !file.equals(prelude)) {
          known.addAll(WorkloadFile.read(file, prelude, data));
        }
      }
    }
    known.addAll(TpchWorkloads.workloads());
    List<Workload> found = known.stream().filter(w -> selects(name, w.name())).toList();
    checkArgument(
        !found.isEmpty(),
        "Unknown workload '%s'. Choose from %s.",
        name,
        known.stream().map(w -> w.name().replaceFirst("/.*", "")).distinct().toList());
    return found;
  }

  private static boolean selects(String argument, String name) {
    return argument.equals("all")
        ? !name.contains("/")
        : name.equals(argument) || name.startsWith(argument + "/");
  }
}
