// SPDX-License-Identifier: Apache-2.0
package dev.faqai.file;

import static java.util.Objects.requireNonNull;

import dev.faqai.enumerable.ColumnarScan;
import dev.faqai.file.source.Field;
import dev.faqai.file.source.FileException;
import dev.faqai.file.source.ReadOptions;
import dev.faqai.file.source.TableSource;
import dev.faqai.runtime.engine.load.Column;
import dev.faqai.runtime.engine.plan.ValueType;
import dev.faqai.table.ColumnVector;
import dev.faqai.table.ColumnarTable;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.calcite.DataContext;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Linq4j;
import org.apache.calcite.linq4j.function.Functions;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.logical.LogicalTableScan;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.schema.ScannableTable;
import org.apache.calcite.schema.Statistic;
import org.apache.calcite.schema.Statistics;
import org.apache.calcite.schema.TranslatableTable;
import org.apache.calcite.schema.impl.AbstractTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.checkerframework.checker.nullness.qual.Nullable;

/** A file as a table. It is opened on first use, and keeps the columns that it has read. */
final class FileTable extends AbstractTable
    implements ColumnarTable, ScannableTable, TranslatableTable {
  /** More than one only if names clash, which is an error once a query uses the name. */
  private final List<Path> files;

  private final ReadOptions options;
  private final Consumer<String> listener;

  /** Notes wait here until a query uses the table, since it may be opened ahead of need. */
  private final Queue<String> notes = new ConcurrentLinkedQueue<>();

  /** The columns that have been scanned, by field, in the form that boxes their values. */
  private final Map<Integer, Column> scanned = new HashMap<>();

  private volatile Predicate<String> expected = name -> true;
  private volatile @Nullable TableSource source;

  FileTable(List<Path> files, ReadOptions options, Consumer<String> listener) {
    this.files = files;
    this.options = options;
    this.listener = listener;
  }

  void expect(Predicate<String> columnNames) {
    expected = columnNames;
  }

  /** Starts to open the file. A failure shows when the query that needs the file opens it again. */
  void openInBackground() {
    Thread reader = new Thread(new FutureTask<>(this::open), "read " + files.get(0));
    reader.setDaemon(true);
    reader.start();
  }

  List<String> knownColumns() {
    TableSource opened = source;
    return opened == null ? List.of() : opened.fields().stream().map(Field::name).toList();
  }

  private synchronized TableSource open() {
    TableSource opened = source;
    if (opened == null) {
      Path file = files.get(0);
      if (files.size() > 1) {
        throw new FileException(
            file,
            "its table has the same name as that of "
                + files.get(1)
                + ". List the files one by one, with a new name for one: --data NAME=FILE.");
      }
      notes.clear();
      opened =
          requireNonNull(FileKind.of(file))
              .open(file, options, expected, note -> notes.add(file + ": " + note));
      source = opened;
    }
    return opened;
  }

  private TableSource source() {
    TableSource opened = source;
    if (opened == null) {
      opened = open();
    }
    passOnNotes();
    return opened;
  }

  private void passOnNotes() {
    for (String note = notes.poll(); note != null; note = notes.poll()) {
      listener.accept(note);
    }
  }

  @Override
  public RelDataType getRowType(RelDataTypeFactory typeFactory) {
    RelDataTypeFactory.Builder row = typeFactory.builder();
    for (Field field : source().fields()) {
      SqlTypeName name = SqlTypeName.valueOf(field.type().name());
      RelDataType type =
          switch (field.type()) {
            case DECIMAL -> typeFactory.createSqlType(name, field.precision(), field.scale());
            case TIME, TIMESTAMP -> typeFactory.createSqlType(name, field.precision());
            default -> typeFactory.createSqlType(name);
          };
      row.add(field.name(), type).nullable(true);
    }
    return row.build();
  }

  @Override
  public Statistic getStatistic() {
    return Statistics.of(source().rowCount(), List.of());
  }

  @Override
  public synchronized List<ColumnVector> columns(List<Integer> fields) {
    List<ColumnVector> columns = source().read(fields);
    passOnNotes();
    return columns;
  }

  @Override
  public RelNode toRel(RelOptTable.ToRelContext context, RelOptTable table) {
    FileScanRule.ALL.forEach(context.getCluster().getPlanner()::addRule);
    return LogicalTableScan.create(context.getCluster(), table, context.getTableHints());
  }

  @Override
  public Enumerable<@Nullable Object[]> scan(DataContext root) {
    return rows(root, IntStream.range(0, source().fields().size()).boxed().toList());
  }

  /** Returns the given fields of each row, boxed as they are reached. */
  synchronized Enumerable<@Nullable Object[]> rows(DataContext root, List<Integer> fields) {
    List<ColumnVector> vectors = columns(fields);
    Column[] columns = new Column[fields.size()];
    Arrays.setAll(
        columns,
        i ->
            scanned.computeIfAbsent(
                fields.get(i), field -> ColumnarScan.toColumn(valueType(field), vectors.get(i))));
    AtomicBoolean cancelled = DataContext.Variable.CANCEL_FLAG.get(root);
    Iterable<@Nullable Object[]> rows =
        Functions.generate(source().rowCount(), row -> row(columns, row, cancelled));
    return Linq4j.asEnumerable(rows);
  }

  private ValueType valueType(int position) {
    Field field = source().fields().get(position);
    return switch (field.type()) {
      case DATE, TIME -> ValueType.INTEGER;
      case TIMESTAMP -> ValueType.BIGINT;
      case VARCHAR, VARBINARY -> ValueType.of(ValueType.Kind.COMPARABLE);
      default ->
          new ValueType(
              ValueType.Kind.valueOf(field.type().name()), field.precision(), field.scale());
    };
  }

  /** Checks for cancellation, which Calcite's own joins never do. */
  private static @Nullable Object[] row(
      Column[] columns, int row, @Nullable AtomicBoolean cancelled) {
    if (cancelled != null && cancelled.get()) {
      throw new CancellationException("The statement was cancelled.");
    }
    @Nullable Object[] values = new Object[columns.length];
    for (int i = 0; i < columns.length; i++) {
      values[i] = columns[i].get(row);
    }
    return values;
  }
}
