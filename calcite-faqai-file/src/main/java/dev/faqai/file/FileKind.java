// SPDX-License-Identifier: Apache-2.0
package dev.faqai.file;

import dev.faqai.file.parquet.ParquetSource;
import dev.faqai.file.source.ColumnNames;
import dev.faqai.file.source.ReadOptions;
import dev.faqai.file.source.TableSource;
import dev.faqai.file.text.TextSource;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.checkerframework.checker.nullness.qual.Nullable;

/** The formats of files, told by their names. */
enum FileKind {
  DELIMITED,
  JSON,
  PARQUET;

  static final String EXTENSIONS =
      ".csv, .tsv, .txt, .jsonl, .ndjson or .json (each also with .gz), or .parquet";

  private static final Pattern NAME =
      Pattern.compile(
          "(?is)(.+)\\.(?:(csv|tsv|tab|txt)(?:\\.gz)?|(jsonl|ndjson|json)(?:\\.gz)?|parquet)");

  /** Returns null for a file that is not a table. */
  static @Nullable FileKind of(Path file) {
    Matcher name = NAME.matcher(String.valueOf(file.getFileName()));
    if (!name.matches()) {
      return null;
    }
    return name.group(2) != null ? DELIMITED : name.group(3) != null ? JSON : PARQUET;
  }

  /** Returns the name of a file without its extensions. */
  static String tableName(Path file) {
    return ColumnNames.tidy(NAME.matcher(String.valueOf(file.getFileName())).replaceFirst("$1"));
  }

  TableSource open(
      Path file, ReadOptions options, Predicate<String> expected, Consumer<String> notes) {
    return switch (this) {
      case DELIMITED -> TextSource.open(file, TextSource.Kind.DELIMITED, options, expected, notes);
      case JSON -> TextSource.open(file, TextSource.Kind.JSON, options, expected, notes);
      case PARQUET -> ParquetSource.open(file, notes);
    };
  }
}
