// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli;

import org.checkerframework.checker.nullness.qual.Nullable;
import picocli.CommandLine;

/** A failure whose message is ready to print. */
final class CommandException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final int exitCode;

  private CommandException(String message, @Nullable Throwable cause, int exitCode) {
    super(message, cause);
    this.exitCode = exitCode;
  }

  /** The command line was wrong. */
  static CommandException usage(String message) {
    return new CommandException(message, null, CommandLine.ExitCode.USAGE);
  }

  /** The command line was right, but the work failed. */
  static CommandException failed(String message, @Nullable Throwable cause) {
    return new CommandException(message, cause, CommandLine.ExitCode.SOFTWARE);
  }

  int exitCode() {
    return exitCode;
  }
}
