// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli;

import dev.faqai.config.FaqAiMode;
import dev.faqai.file.FileSchema;
import dev.faqai.file.source.FileException;
import dev.faqai.file.source.ReadOptions;
import dev.faqai.file.source.ReadOptions.DateOrder;
import dev.faqai.file.source.ReadOptions.DecimalMark;
import dev.faqai.runtime.engine.plan.Settings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Properties;
import java.util.Set;
import java.util.function.Consumer;
import org.checkerframework.checker.nullness.qual.Nullable;
import picocli.CommandLine.Option;

/** The options that say where the tables are and how to query them, for use as a mixin. */
final class DataOptions {

  @Option(
      names = {"-d", "--data"},
      paramLabel = "PATH",
      order = 20,
      arity = "1..*",
      parameterConsumer = DataPaths.class,
      description =
          "Files and folders of CSV, TSV, JSON Lines or Parquet. A table is named after its file,"
              + " or by NAME=FILE.")
  private List<String> data = new ArrayList<>();

  @Option(
      names = "--model",
      paramLabel = "FILE",
      order = 21,
      description = "A Calcite model, in JSON or YAML.")
  private @Nullable Path model;

  @Option(
      names = "--mode",
      paramLabel = "auto|force|off",
      order = 30,
      description = "When to rewrite: where it pays (default), wherever valid, or never.")
  private FaqAiMode mode = FaqAiMode.AUTO;

  @Option(
      names = "--threads",
      paramLabel = "N",
      order = 31,
      description = "Threads for one query. Default: all cores.")
  private @Nullable Integer threads;

  @Option(
      names = "--memory",
      paramLabel = "SIZE",
      order = 32,
      description = "Working memory for one query, such as 512m or 2g.")
  private @Nullable String memory;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      order = 40,
      description = "The encoding of text files without a byte-order mark.")
  private @Nullable String encoding;

  @Option(
      names = "--delimiter",
      paramLabel = "CHAR",
      order = 41,
      description = "The character between cells, or tab.")
  private @Nullable String delimiter;

  @Option(
      names = "--no-quotes",
      order = 41,
      description = "Read a quote as a character like any other.")
  private boolean noQuotes;

  @Option(
      names = "--skip",
      paramLabel = "N",
      order = 42,
      description = "The number of lines above the header.")
  private @Nullable Integer skip;

  @Option(
      names = "--header",
      negatable = true,
      order = 43,
      description = "Whether the first row holds the column names.")
  private @Nullable Boolean header;

  @Option(
      names = "--decimal",
      paramLabel = "point|comma",
      order = 44,
      description = "The decimal mark.")
  private @Nullable DecimalMark decimal;

  @Option(
      names = "--date-order",
      paramLabel = "dmy|mdy|ymd",
      order = 45,
      description = "How to read 03/04/2025.")
  private @Nullable DateOrder dateOrder;

  @Option(
      names = "--null",
      paramLabel = "WORD",
      order = 46,
      description = "A word that means NULL, in place of NA and the like. May be repeated.")
  private List<String> nulls = new ArrayList<>();

  @Option(
      names = "--text",
      paramLabel = "COLUMN",
      order = 47,
      description = "A column that stays text. May be repeated.")
  private List<String> textColumns = new ArrayList<>();

  /** Checks the options and lists the files, without reading any. */
  CommandConnection open(Console console) {
    Properties properties = new Properties();
    properties.setProperty(FaqAiMode.PROPERTY, mode.name());
    if (threads != null) {
      if (threads < 1) {
        throw CommandException.usage("--threads must be at least 1, not " + threads + ".");
      }
      properties.setProperty(Settings.THREADS, threads.toString());
    }
    if (memory != null) {
      try {
        Settings.parseBytes(memory);
      } catch (IllegalArgumentException | ArithmeticException e) {
        throw CommandException.usage(
            "--memory takes bytes or a size such as 512m or 2g, not '" + memory + "'.");
      }
      properties.setProperty(Settings.MEMORY, memory);
    }
    if (model != null) {
      if (!Files.isRegularFile(model)) {
        throw CommandException.usage(model + ": no such model file.");
      }
      properties.setProperty("model", model.toString());
    }
    Set<String> said = Collections.synchronizedSet(new HashSet<>());
    Consumer<String> notes =
        note -> {
          if (said.add(note)) {
            console.say("note: " + note);
          }
        };
    try {
      return new CommandConnection(
          new FileSchema(Path.of(""), data, readOptions(), notes), properties, notes);
    } catch (FileException | IllegalArgumentException e) {
      throw CommandException.usage(ErrorMessages.describe(e));
    }
  }

  private ReadOptions readOptions() {
    return new ReadOptions(
        encoding == null ? null : ReadOptions.parseEncoding(encoding),
        delimiter == null ? null : ReadOptions.parseDelimiter(delimiter),
        !noQuotes,
        skip,
        header,
        decimal,
        dateOrder,
        nulls,
        textColumns);
  }
}
