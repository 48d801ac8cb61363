// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.google.common.base.Throwables;
import dev.faqai.file.source.FileException;
import dev.faqai.runtime.exec.FaqAiException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import org.checkerframework.checker.nullness.qual.Nullable;

/** Finds, in a chain of wrapped exceptions, the sentence that a user can act on. */
final class ErrorMessages {
  private static final int LONGEST_MESSAGE = 400;

  private ErrorMessages() {}

  static String describe(Throwable failure) {
    List<Throwable> chain = Throwables.getCausalChain(failure);
    for (Throwable link : chain) {
      String message = ownMessage(link);
      if (message != null) {
        return message;
      }
    }
    Throwable root = chain.get(chain.size() - 1);
    if (root instanceof IOException io) {
      return FileException.describe(io);
    }
    String message = firstLine(root);
    if (root instanceof NumberFormatException) {
      return "a value is not a number ("
          + message
          + "). Filter such values out before a CAST or a sum.";
    }
    if (root instanceof ClassNotFoundException) {
      return "the class " + message + " is missing. Put its jar in FAQAI_CLASSPATH.";
    }
    if (message.startsWith("No suitable driver")) {
      return "there is no JDBC driver for the model's jdbcUrl. Put its jar in FAQAI_CLASSPATH.";
    }
    return message.equals("/ by zero")
        ? "division by zero. NULLIF(divisor, 0) gives NULL instead."
        : message;
  }

  private static @Nullable String ownMessage(Throwable link) {
    if (link instanceof CommandException
        || link instanceof FileException
        || link instanceof FaqAiException) {
      return link.getMessage();
    }
    if (link instanceof OutOfMemoryError) {
      return "out of memory at "
          + (Runtime.getRuntime().maxMemory() >> 20)
          + " MB. Give Java more, as in FAQAI_JAVA_OPTS=-Xmx16g.";
    }
    if (link instanceof StackOverflowError) {
      return "the statement is nested too deeply. Simplify it, or set FAQAI_JAVA_OPTS=-Xss64m.";
    }
    if (link instanceof JsonProcessingException json && json.getLocation() != null) {
      return "line " + json.getLocation().getLineNr() + ": " + shorten(json.getOriginalMessage());
    }
    boolean ours =
        link instanceof IllegalArgumentException
            && link.getStackTrace().length > 0
            && link.getStackTrace()[0].getClassName().startsWith("dev.faqai.");
    return ours ? link.getMessage() : null;
  }

  /** Returns whether the reader of our output has gone, as {@code head} does; that is no error. */
  static boolean isBrokenPipe(Throwable failure) {
    return (failure instanceof UncheckedIOException ? failure.getCause() : failure)
            instanceof IOException io
        && "Broken pipe".equals(io.getMessage());
  }

  private static String firstLine(Throwable failure) {
    String message = failure.getMessage();
    if (message == null || message.isBlank() || failure instanceof NullPointerException) {
      return "internal error ("
          + failure.getClass().getSimpleName()
          + "). --stack-trace shows where.";
    }
    return shorten(message);
  }

  private static String shorten(String message) {
    String line = message.strip().lines().findFirst().orElse("");
    return line.length() > LONGEST_MESSAGE ? line.substring(0, LONGEST_MESSAGE) + "..." : line;
  }
}
