// SPDX-License-Identifier: Apache-2.0
package dev.faqai.file.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.faqai.file.source.ColumnNames;
import dev.faqai.file.source.Field;
import dev.faqai.file.source.FileException;
import dev.faqai.file.source.FileStamp;
import dev.faqai.file.source.ReadOptions;
import dev.faqai.file.source.TableSource;
import dev.faqai.table.ColumnVector;
import java.io.IOException;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * A CSV or JSON file as a table. The first pass finds every column's type, and stores the columns
 * that are expected to be used. Any other takes a further pass when it is first asked for.
 */
@API(status = API.Status.INTERNAL)
public final class TextSource implements TableSource {
  private final FileStamp stamp;
  private final TextFormat format;
  private final Consumer<String> notes;
  private final int rowCount;
  private final List<Field> fields = new ArrayList<>();
  private final Map<Integer, ColumnVector> loaded = new HashMap<>();
  private final Map<Integer, ColumnLoader> unread = new HashMap<>();
  private final Map<Integer, FileException> ambiguous = new HashMap<>();

  /** The formats that this class reads. */
  public enum Kind {
    DELIMITED,
    JSON
  }

  /**
   * Reads a file.
   *
   * @param expected accepts the names of the columns to store at once
   * @param notes receives each guess that the user should know of
   */
  public static TableSource open(
      Path path,
      Kind kind,
      ReadOptions options,
      Predicate<String> expected,
      Consumer<String> notes) {
    try {
      TextFile file = TextFile.of(path, options.encoding());
      try {
        return new TextSource(file, kind, options, expected, notes);
      } catch (CharacterCodingException e) {
        if (options.encoding() != null || !file.encoding().equals(UTF_8)) {
          throw e;
        }
        TextSource source = new TextSource(file.asWestern(), kind, options, expected, notes);
        notes.accept(
            "the text is not UTF-8, and is read as Windows-1252. --encoding overrides this.");
        return source;
      }
    } catch (CharacterCodingException e) {
      throw new FileException(
          path,
          "the text is not in the expected encoding. Name the right one with --encoding, or save it"
              + " as UTF-8.",
          e);
    } catch (IOException e) {
      throw new FileException(path, e);
    }
  }

  private TextSource(
      TextFile file,
      Kind kind,
      ReadOptions options,
      Predicate<String> expected,
      Consumer<String> notes)
      throws IOException {
    this.stamp = FileStamp.of(file.path());
    this.format = kind == Kind.JSON ? new JsonFormat(file) : new CsvFormat(file, options);
    this.notes = notes;
    ColumnNames names = new ColumnNames();
    Pass first =
        new Pass(
            file.path(),
            (column, written) -> {
              String name = names.next(written);
              return new ColumnLoader(name, options, expected.test(name));
            });
    format.scan(first);
    first.notes.forEach(notes);
    rowCount = first.rowCount;

    List<ColumnLoader> columns = first.loaders();
    Conventions.settle(columns, format.delimiter());
    Map<Integer, ColumnLoader> repeated = new HashMap<>();
    for (int i = 0; i < columns.size(); i++) {
      ColumnLoader column = columns.get(i);
      FileException ambiguity = Conventions.ambiguity(file.path(), column);
      boolean wanted = expected.test(column.name());
      if (ambiguity != null) {
        ambiguous.put(i, ambiguity);
      } else if (Conventions.wasMisjudged(column) || (wanted && !column.hasValues())) {
        repeated.put(i, column.again(wanted));
      }
    }
    readAgain(repeated);
    for (int i = 0; i < columns.size(); i++) {
      ColumnLoader column = repeated.getOrDefault(i, columns.get(i));
      fields.add(column.field());
      if (column.hasValues()) {
        loaded.put(i, column.build(rowCount, notes));
      } else {
        unread.put(i, column);
      }
    }
  }

  @Override
  public List<Field> fields() {
    return Collections.unmodifiableList(fields);
  }

  @Override
  public int rowCount() {
    return rowCount;
  }

  @Override
  public List<ColumnVector> read(List<Integer> wanted) {
    Map<Integer, ColumnLoader> missing = new HashMap<>();
    for (int field : wanted) {
      if (ambiguous.containsKey(field)) {
        throw ambiguous.get(field);
      }
      if (!loaded.containsKey(field)) {
        missing.put(field, requireNonNull(unread.get(field)).again(true));
      }
    }
    try {
      readAgain(missing);
    } catch (IOException e) {
      throw new FileException(stamp.file(), e);
    }
    missing.forEach((field, column) -> loaded.put(field, column.build(rowCount, notes)));
    return wanted.stream().map(field -> requireNonNull(loaded.get(field))).toList();
  }

  private void readAgain(Map<Integer, ColumnLoader> columns) throws IOException {
    if (!columns.isEmpty()) {
      stamp.checkUnchanged();
      format.scan(new Pass(stamp.file(), (column, name) -> columns.get(column)));
      stamp.checkUnchanged();
    }
  }

  /** One pass over the file, which hands each cell to its column's loader. */
  private static final class Pass implements TextFormat.Sink {
    private final Path path;
    private final BiFunction<Integer, String, @Nullable ColumnLoader> loaders;
    private final @Nullable ColumnLoader[] columns = new ColumnLoader[MAX_COLUMNS];
    private final List<String> notes = new ArrayList<>();
    private int width;
    private int rowCount;

    /** The function chooses the loader for a column and its name; null leaves the column out. */
    Pass(Path path, BiFunction<Integer, String, @Nullable ColumnLoader> loaders) {
      this.path = path;
      this.loaders = loaders;
    }

    /** Returns the loaders of a pass that left no column out. */
    List<ColumnLoader> loaders() {
      return IntStream.range(0, width).mapToObj(i -> requireNonNull(columns[i])).toList();
    }

    @Override
    public void addColumn(String name) {
      columns[width] = loaders.apply(width, name);
      width++;
    }

    @Override
    public void addCell(int column, Cell cell) {
      ColumnLoader loader = columns[column];
      if (loader != null) {
        loader.add(rowCount, cell);
      }
    }

    @Override
    public void endRow() {
      if (++rowCount > MAX_ROWS) {
        throw new FileException(
            path, "there are more rows than the limit of " + MAX_ROWS + ". Split the file.");
      }
    }

    @Override
    public void note(String note) {
      notes.add(note);
    }
  }
}
