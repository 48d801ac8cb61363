// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.support;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Splitter;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.calcite.DataContext;
import org.apache.calcite.linq4j.AbstractEnumerable;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Enumerator;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.schema.ScannableTable;
import org.apache.calcite.schema.impl.AbstractTable;

/** A table without statistics, whose rows can be replaced and whose scans are counted. */
public class TestTable extends AbstractTable implements ScannableTable {
  private final List<Field> fields;
  private final AtomicInteger scans = new AtomicInteger();
  private final AtomicInteger openScans = new AtomicInteger();

  private volatile Iterable<Object[]> rows;

  public TestTable(List<Field> fields, Iterable<Object[]> rows) {
    this.fields = fields;
    this.rows = rows;
  }

  /** Returns a table from text such as {@code ("x, s VARCHAR", "1, 'a' ; null, 'b'")}. */
  public static TestTable parse(String declarations, String rows) {
    List<Field> fields = Field.parseAll(declarations);
    List<Object[]> parsed = new ArrayList<>();
    for (String row : Splitter.on(';').trimResults().omitEmptyStrings().split(rows)) {
      List<String> cells = Splitter.on(',').trimResults().splitToList(row);
      checkArgument(cells.size() == fields.size(), "%s is no row of %s", row, fields);
      parsed.add(
          IntStream.range(0, cells.size())
              .mapToObj(i -> fields.get(i).valueOf(cells.get(i)))
              .toArray());
    }
    return new TestTable(fields, parsed);
  }

  /** Returns a table that makes each row when it is read, and so takes no memory. */
  public static TestTable generated(String declarations, long count, LongFunction<Object[]> row) {
    return new TestTable(
        Field.parseAll(declarations), () -> LongStream.range(0, count).mapToObj(row).iterator());
  }

  /** Returns a repeatable pseudo-random number below a bound, for a row and a column. */
  public static int draw(long row, int column, int bound) {
    return new SplittableRandom(row * 64 + column).nextInt(bound);
  }

  public List<Field> fields() {
    return fields;
  }

  public Iterable<Object[]> rows() {
    return rows;
  }

  public void setRows(Iterable<Object[]> rows) {
    this.rows = rows;
  }

  public int scans() {
    return scans.get();
  }

  public int openScans() {
    return openScans.get();
  }

  @Override
  public RelDataType getRowType(RelDataTypeFactory factory) {
    RelDataTypeFactory.Builder builder = factory.builder();
    fields.forEach(field -> builder.add(field.name(), field.relType(factory)));
    return builder.build();
  }

  @Override
  public Enumerable<Object[]> scan(DataContext root) {
    return new AbstractEnumerable<>() {
      @Override
      public Enumerator<Object[]> enumerator() {
        return new Scan();
      }
    };
  }

  /** One pass over the rows. */
  private final class Scan implements Enumerator<Object[]> {
    private Iterator<Object[]> iterator = rows.iterator();
    private Object[] current;

    private boolean closed;

    Scan() {
      scans.incrementAndGet();
      openScans.incrementAndGet();
    }

    @Override
    public Object[] current() {
      return current;
    }

    @Override
    public boolean moveNext() {
      if (!iterator.hasNext()) {
        return false;
      }
      current = iterator.next();

      return true;
    }

    @Override
    public void reset() {
      iterator = rows.iterator();
    }

    @Override
    public void close() {
      if (!closed) {
        closed = true;
        openScans.decrementAndGet();
      }
    }
  }
}
