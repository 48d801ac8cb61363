// SPDX-License-Identifier: Apache-2.0
package dev.faqai.file.parquet;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Throwables;
import dev.faqai.file.source.ColumnNames;
import dev.faqai.file.source.Field;
import dev.faqai.file.source.FileException;
import dev.faqai.file.source.FileStamp;
import dev.faqai.file.source.TableSource;
import dev.faqai.table.ColumnVector;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReadStoreImpl;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.example.DummyRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.io.LocalInputFile;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.apiguardian.api.API;

/**
 * A Parquet file as a table. Opening reads only the footer, and a column is read when it is first
 * asked for. Lists, maps and structs are left out.
 */
@API(status = API.Status.INTERNAL)
public final class ParquetSource implements TableSource {
  private final FileStamp stamp;
  private final List<ParquetColumn> columns = new ArrayList<>();
  private final List<Type> storedTypes = new ArrayList<>();
  private final int rowCount;
  private final Map<Integer, ColumnVector> loaded = new HashMap<>();

  /** Reads the footer, and tells {@code notes} of the columns that are left out. */
  public static TableSource open(Path file, Consumer<String> notes) {
    try (ParquetFileReader reader = reader(file)) {
      return new ParquetSource(FileStamp.of(file), reader, notes);
    } catch (IOException | RuntimeException e) {
      throw unreadable(file, e);
    }
  }

  private ParquetSource(FileStamp stamp, ParquetFileReader reader, Consumer<String> notes) {
    this.stamp = stamp;
    ColumnNames names = new ColumnNames();
    for (Type type : reader.getFileMetaData().getSchema().getFields()) {
      if (type.isPrimitive() && !type.isRepetition(Type.Repetition.REPEATED)) {
        columns.add(ParquetColumn.of(names.next(type.getName()), type.asPrimitiveType()));
        storedTypes.add(type);
      } else {
        notes.accept(
            "column \"" + type.getName() + "\" is a list, map or struct, and is left out.");
      }
    }
    if (columns.isEmpty() || columns.size() > MAX_COLUMNS || reader.getRecordCount() > MAX_ROWS) {
      String problem =
          String.format(
              Locale.ROOT,
              "there are %,d plain columns and %,d rows; the limits are 1 to %,d columns and %,d"
                  + " rows.",
              columns.size(),
              reader.getRecordCount(),
              MAX_COLUMNS,
              MAX_ROWS);
      throw new FileException(stamp.file(), problem);
    }
    rowCount = (int) reader.getRecordCount();
  }

  private static ParquetFileReader reader(Path file) throws IOException {
    ParquetReadOptions options =
        ParquetReadOptions.builder(new PlainParquetConfiguration())
            .withCodecFactory(new Codecs(file))
            .usePageChecksumVerification()
            .build();
    return ParquetFileReader.open(new LocalInputFile(file), options);
  }

  private static FileException unreadable(Path file, Exception failure) {
    if (Throwables.getRootCause(failure) instanceof FileException ours) {
      return ours;
    }
    if (!Files.isReadable(file) && failure instanceof IOException io) {
      return new FileException(file, io);
    }
    return new FileException(
        file,
        "this is not a Parquet file, or it is damaged or encrypted. Copy or export it again.",
        failure);
  }

  @Override
  public List<Field> fields() {
    return columns.stream().map(ParquetColumn::field).toList();
  }

  @Override
  public int rowCount() {
    return rowCount;
  }

  @Override
  public List<ColumnVector> read(List<Integer> fields) {
    try {
      for (int field : fields) {
        if (!loaded.containsKey(field)) {
          stamp.checkUnchanged();
          loaded.put(field, readColumn(field));
        }
      }
    } catch (IOException | RuntimeException e) {
      throw unreadable(stamp.file(), e);
    }
    return fields.stream().map(field -> requireNonNull(loaded.get(field))).toList();
  }

  private ColumnVector readColumn(int field) throws IOException {
    MessageType schema = new MessageType("projection", storedTypes.get(field));
    ColumnDescriptor descriptor = schema.getColumns().get(0);
    Collector collector = columns.get(field).collector().apply(rowCount);
    BitSet nulls = new BitSet();
    try (ParquetFileReader file = reader(stamp.file())) {
      file.setRequestedSchema(schema);
      int row = 0;
      for (PageReadStore group = file.readNextRowGroup();
          group != null;
          group = file.readNextRowGroup()) {
        ColumnReader reader =
            new ColumnReadStoreImpl(
                    group,
                    new DummyRecordConverter(schema).getRootConverter(),
                    schema,
                    file.getFileMetaData().getCreatedBy())
                .getColumnReader(descriptor);
        for (long end = row + group.getRowCount(); row < end; row++) {
          if (reader.getCurrentDefinitionLevel() == descriptor.getMaxDefinitionLevel()) {
            collector.store().accept(reader, row);
          } else {
            nulls.set(row);
          }
          reader.consume();
        }
      }
    }
    return collector.finish().apply(nulls);
  }
}
