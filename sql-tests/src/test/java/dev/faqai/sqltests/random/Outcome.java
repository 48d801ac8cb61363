// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.random;

import com.google.common.base.Ascii;
import com.google.common.base.Throwables;
import dev.faqai.sqltests.support.Errors;
import dev.faqai.sqltests.support.Leaks;
import dev.faqai.sqltests.support.Result;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The rows that an engine returned, or what it threw. */
record Outcome(Result result, Throwable error) {
  private static final int FRAMES_SHOWN = 5;
  private static final int CHARACTERS_SHOWN = 400;

  static Outcome of(Callable<Result> run) {
    try {
      return new Outcome(run.call(), null);
    } catch (Exception | AssertionError | StackOverflowError | LinkageError e) {
      return new Outcome(null, e);
    }
  }

  boolean failed() {
    return error != null;
  }

  boolean hasRowsOf(Outcome expected) {
    return !failed() && !expected.failed() && result.hasRowsOf(expected.result);
  }

  boolean saysTotalDoesNotFit() {
    return failed()
        && Errors.find(error).filter(e -> e.getMessage().contains("does not fit")).isPresent();
  }

  /** Returns whether the error arose in Calcite's plan for one of the operator's inputs. */
  boolean failedInASource() {
    return failed()
        && root() instanceof ArithmeticException
        && Stream.of(root().getStackTrace())
            .anyMatch(frame -> frame.getClassName().endsWith(".SourceReader"));
  }

  /** Returns the class of the root cause and the place where it was thrown. */
  String origin() {
    Throwable root = root();
    StackTraceElement[] frames = root.getStackTrace();
    return root.getClass().getSimpleName()
        + (frames.length == 0 ? "" : " in " + frames[0].getMethodName());
  }

  /** Calcite attaches the cause of a failed code generation as a suppressed exception. */
  private Throwable root() {
    Throwable root = Throwables.getRootCause(error);
    return root.getSuppressed().length == 0
        ? root
        : Throwables.getRootCause(root.getSuppressed()[0]);
  }

  @Override
  public String toString() {
    if (!failed()) {
      return result.toString();
    }
    Throwable root = root();
    List<StackTraceElement> frames = List.of(root.getStackTrace());
    Stream<StackTraceElement> ours = frames.stream().filter(Leaks::isInProduct);
    return Ascii.truncate(root.toString().replace('\n', ' '), CHARACTERS_SHOWN, "...")
        + Stream.concat(frames.stream().limit(2), ours.limit(FRAMES_SHOWN))
            .distinct()
            .map(frame -> "\n--     at " + frame)
            .collect(Collectors.joining());
  }
}
