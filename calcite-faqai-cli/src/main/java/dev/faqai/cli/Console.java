// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.fusesource.jansi.internal.CLibrary;

/** The streams of a run, all in UTF-8, and what is to happen on Ctrl-C. */
final class Console {
  private static final int STDIN = 0;
  private static final int STDOUT = 1;
  private static final int STDERR = 2;

  private final InputStream in;
  private final OutputStream out;
  private final PrintWriter err;
  private final StatusLine status;
  private final List<Runnable> onInterrupt = new CopyOnWriteArrayList<>();
  private volatile boolean interrupted;

  /** Something that lasts until it is closed. */
  interface Scope extends AutoCloseable {
    @Override
    void close();
  }

  Console(InputStream in, OutputStream out, OutputStream err, BooleanSupplier errIsTerminal) {
    this.in = in;
    this.out = out;
    this.err = new PrintWriter(new OutputStreamWriter(err, UTF_8), true);
    this.status = new StatusLine(this.err, errIsTerminal);
  }

  static Console system() {
    // System.out would hide a full disk or a closed pipe.
    return new Console(
        System.in,
        new FileOutputStream(FileDescriptor.out),
        System.err,
        () -> !"dumb".equals(System.getenv("TERM")) && isTerminal(STDERR));
  }

  private static boolean isTerminal(int descriptor) {
    try {
      return CLibrary.isatty(descriptor) == 1;
    } catch (LinkageError | RuntimeException e) {
      return false;
    }
  }

  /** Returns whether a person types the input and reads the output. */
  boolean isInteractive() {
    return in.equals(System.in) && isTerminal(STDIN) && isTerminal(STDOUT);
  }

  InputStream in() {
    return in;
  }

  /** Returns the stream for results. Everything else goes through {@link #say}. */
  OutputStream out() {
    return out;
  }

  PrintWriter err() {
    return err;
  }

  /** Prints a line to stderr. */
  void say(String line) {
    status.printAbove(line);
  }

  /** Shows the activity and its time on a terminal, once it has lasted long enough to wonder. */
  Scope progress(String activity) {
    return progress(() -> activity);
  }

  /** Shows an activity whose words change; they are asked for from another thread. */
  Scope progress(Supplier<String> activity) {
    return status.show(activity);
  }

  /** Runs the action, on another thread, if Ctrl-C is pressed before the scope is closed. */
  Scope onInterrupt(Runnable action) {
    onInterrupt.add(action);
    return () -> onInterrupt.remove(action);
  }

  /** Shows the progress of a statement, and cancels it on Ctrl-C. */
  Scope watch(Statement statement, String activity) {
    Scope progress = progress(activity);
    Scope cancellation = onInterrupt(() -> cancel(statement));
    return () -> {
      cancellation.close();
      progress.close();
    };
  }

  private void cancel(Statement statement) {
    try {
      statement.cancel();
      say("Cancelled.");
    } catch (SQLException e) {
      say("error: " + ErrorMessages.describe(e));
    }
  }

  /** Clears the progress display, because results are about to reach the terminal. */
  void hideProgress() {
    status.hide();
  }

  /** Stops the work in hand, because the process is about to end. */
  void interrupt() {
    interrupted = true;
    status.hide();
    onInterrupt.forEach(Runnable::run);
  }

  boolean isInterrupted() {
    return interrupted;
  }
}
