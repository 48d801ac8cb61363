// SPDX-License-Identifier: Apache-2.0
package dev.faqai.file.source;

import java.io.EOFException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.zip.ZipException;
import org.apiguardian.api.API;

/** A file cannot be read as a table. The message names the file, the cause and the remedy. */
@API(status = API.Status.INTERNAL)
public final class FileException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public FileException(Path file, String problem) {
    super(file + ": " + problem);
  }

  public FileException(Path file, long line, String problem) {
    super(file + ", line " + line + ": " + problem);
  }

  public FileException(Path file, String problem, Throwable cause) {
    super(file + ": " + problem, cause);
  }

  public FileException(Path file, IOException cause) {
    this(file, describe(cause), cause);
  }

  /** Puts an I/O failure into words; the JDK's message is often only the path. */
  public static String describe(IOException failure) {
    if (failure instanceof NoSuchFileException) {
      return "no such file or folder.";
    }
    if (failure instanceof AccessDeniedException) {
      return "permission denied.";
    }
    if (failure instanceof EOFException || failure instanceof ZipException) {
      return "the file is damaged or cut short. Copy or export it again.";
    }
    return Objects.requireNonNullElse(failure.getMessage(), failure.toString());
  }
}
