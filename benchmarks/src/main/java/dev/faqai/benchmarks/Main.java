// SPDX-License-Identifier: Apache-2.0
package dev.faqai.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine;

/** The benchmark command: has workers fill the journal, then prints the table. */
public final class Main {
  private static final int WRONG_OR_FAILED = 1;
  private static final int BAD_USAGE = 2;

  private Main() {}

  /** Exits with 1 if the driver fails or engines disagree, and with 2 on a bad command line. */
  public static void main(String[] args) throws IOException, InterruptedException {
    Options options = new Options();
    CommandLine commandLine = new CommandLine(options);
    try {
      commandLine.parseArgs(args);
      if (options.help) {
        commandLine.usage(System.out);
        return;
      }
      options.validate();
      System.exit(run(options, args));
    } catch (CommandLine.ParameterException | IllegalArgumentException e) {
      System.err.println(e.getMessage());
      System.exit(BAD_USAGE);
    }
  }

  private static int run(Options options, String[] args) throws IOException, InterruptedException {
    List<Case> cases = Case.select(options);
    List<Engine> engines = options.engines();
    Path file = options.journal;
    if (file == null) {
      file = Files.createTempFile("faqai-benchmarks", ".tsv");
      file.toFile().deleteOnExit();
    }
    int status;
    do {
      status = runWorker(options, file, args);
    } while (status == Worker.RESTART);

    Journal journal = new Journal(file);
    Report report = new Report(cases, engines, journal, options);
    System.out.print(report.markdown());
    if (options.chart != null) {
      Files.writeString(options.chart, new Chart(cases, engines, journal).svg());
    }
    return status == 0 && report.isClean() ? 0 : WRONG_OR_FAILED;
  }

  private static int runWorker(Options options, Path journal, String[] args)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    // The first touch of a page can take a virtual machine longer than the work done in it.
    command.addAll(
        List.of(
            "-Xms" + options.heap,
            "-Xmx" + options.heap,
            "-XX:+AlwaysPreTouch",
            "-Duser.timezone=UTC"));
    command.addAll(options.jvmOptions);
    command.add("-Dfaqai.root=" + System.getProperty("faqai.root", "."));
    command.add("-Dfaqai.journal=" + journal);
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Worker.class.getName()));
    command.addAll(List.of(args));
    Process worker = new ProcessBuilder(command).inheritIO().start();
    Runtime.getRuntime().addShutdownHook(new Thread(worker::destroy));
    return worker.waitFor();
  }
}
