// SPDX-License-Identifier: Apache-2.0
package dev.faqai.file;

import dev.faqai.file.source.FileException;
import dev.faqai.file.source.ReadOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.calcite.schema.Table;
import org.apache.calcite.schema.impl.AbstractSchema;
import org.apiguardian.api.API;

/** A schema with a table for each file. No file is opened until a query names it. */
@API(status = API.Status.INTERNAL)
public final class FileSchema extends AbstractSchema {
  private final Map<String, FileTable> tables = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

  /**
   * Lists the files.
   *
   * @param base the folder from which relative paths start
   * @param paths each a file, a folder of files, or NAME=FILE
   * @param notes receives each guess about a file that the user should know of
   * @throws FileException if a path does not exist or is not a table
   */
  public FileSchema(Path base, List<String> paths, ReadOptions options, Consumer<String> notes) {
    Map<String, Set<Path>> files = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    for (String text : paths) {
      int equals = Files.exists(base.resolve(text)) ? -1 : text.indexOf('=');
      Path path = base.resolve(text.substring(equals + 1)).normalize();
      if (equals > 0 && Files.isDirectory(path)) {
        throw new FileException(path, "only a file can be given a name, and this is a folder.");
      }
      for (Path file : list(path)) {
        String name = equals > 0 ? text.substring(0, equals) : FileKind.tableName(file);
        files.computeIfAbsent(name, unused -> new LinkedHashSet<>()).add(file);
      }
    }
    files.forEach(
        (name, same) -> tables.put(name, new FileTable(List.copyOf(same), options, notes)));
  }

  private static List<Path> list(Path path) {
    if (!Files.exists(path)) {
      throw new FileException(path, "no such file or folder.");
    }
    if (!Files.isDirectory(path)) {
      if (FileKind.of(path) == null || !Files.isRegularFile(path)) {
        throw new FileException(
            path, "a table must be a file whose name ends in " + FileKind.EXTENSIONS + ".");
      }
      return List.of(path);
    }
    try (Stream<Path> entries = Files.list(path)) {
      List<Path> files =
          entries
              .filter(file -> FileKind.of(file) != null && Files.isRegularFile(file))
              .filter(file -> !file.getFileName().toString().startsWith("."))
              .sorted()
              .toList();
      if (files.isEmpty()) {
        throw new FileException(
            path, "no file in this folder ends in " + FileKind.EXTENSIONS + ".");
      }
      return files;
    } catch (IOException e) {
      throw new FileException(path, e);
    }
  }

  @Override
  public Map<String, Table> getTableMap() {
    return Collections.unmodifiableMap(tables);
  }

  /**
   * Says what the coming statements are likely to use. It changes no result: any other column is
   * read when it is asked for.
   *
   * @param tableNames accepts the tables to start reading now, in the background
   * @param columnNames accepts the columns to keep in memory when a text file is first read
   */
  public void expect(Predicate<String> tableNames, Predicate<String> columnNames) {
    tables.forEach(
        (name, table) -> {
          table.expect(columnNames);
          if (tableNames.test(name)) {
            table.openInBackground();
          }
        });
  }

  /** Returns the column names of the tables that have been opened, for suggestions. */
  public List<String> knownColumns() {
    return tables.values().stream().flatMap(table -> table.knownColumns().stream()).toList();
  }
}
