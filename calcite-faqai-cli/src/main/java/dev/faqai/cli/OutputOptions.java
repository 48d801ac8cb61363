// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.faqai.file.source.FileException;
import java.io.BufferedWriter;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.sql.SQLException;
import java.util.Locale;
import java.util.UUID;
import org.checkerframework.checker.nullness.qual.Nullable;
import picocli.CommandLine.Option;

/** The option that sends results to a file, which is written whole or not at all; a mixin. */
final class OutputOptions {
  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      order = 11,
      description = "Write the results to this file, whole or not at all.")
  private @Nullable Path file;

  /** Produces a command's results. */
  interface Results {
    void writeTo(Writer out) throws SQLException, IOException;
  }

  /** Returns whether the results go to a file with this extension. */
  boolean hasExtension(String extension) {
    return file != null && file.toString().toLowerCase(Locale.ROOT).endsWith("." + extension);
  }

  /** Sends the results to the file or to stdout. If they fail, the file stays as it was. */
  void write(Console console, Results results) throws SQLException, IOException {
    if (file == null) {
      write(console.out(), results);
    } else if (Files.isDirectory(file)) {
      throw CommandException.usage("--output needs a file, but " + file + " is a folder.");
    } else if (Files.exists(file) && !Files.isRegularFile(file)) {
      // A pipe or a device cannot be replaced.
      try (OutputStream out = Files.newOutputStream(file)) {
        write(out, results);
      }
    } else {
      replace(Files.exists(file) ? file.toRealPath() : file, console, results);
    }
  }

  private static void write(OutputStream stream, Results results) throws SQLException, IOException {
    Writer out = new BufferedWriter(new OutputStreamWriter(stream, UTF_8), 1 << 16);
    try {
      results.writeTo(out);
    } finally {
      out.flush();
    }
  }

  private static void replace(Path target, Console console, Results results)
      throws SQLException, IOException {
    Path draft = target.resolveSibling(".faqai-" + UUID.randomUUID() + ".part");
    Runnable discard = draft.toFile()::delete;
    try (Console.Scope unused = console.onInterrupt(discard)) {
      create(draft, target);
      try (FileOutputStream out = new FileOutputStream(draft.toFile())) {
        write(out, results);
        out.getFD().sync();
      }
      Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      discard.run();
    }
  }

  /** Creates the draft, no more readable than the file that it will replace. */
  private static void create(Path draft, Path target) {
    try {
      Files.createFile(draft);
      if (Files.exists(target)
          && target.getFileSystem().supportedFileAttributeViews().contains("posix")) {
        Files.setPosixFilePermissions(draft, Files.getPosixFilePermissions(target));
      }
    } catch (IOException e) {
      throw CommandException.usage("Cannot write " + target + ": " + FileException.describe(e));
    }
  }
}
