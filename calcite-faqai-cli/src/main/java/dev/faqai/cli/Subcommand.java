// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.Callable;
import org.checkerframework.checker.nullness.qual.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.ParentCommand;

/** A subcommand. It fails by throwing, and {@link Main} puts the failure into words. */
abstract class Subcommand implements Callable<Integer> {
  @ParentCommand private @Nullable Main main;

  abstract void run(Console console) throws Exception;

  @Override
  public final Integer call() throws Exception {
    run(requireNonNull(main).console());
    return CommandLine.ExitCode.OK;
  }
}
