// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.random;

import dev.faqai.sqltests.support.Field;
import dev.faqai.sqltests.support.TestTable;
import java.math.BigDecimal;
import java.sql.Date;
import java.sql.Time;
import java.sql.Timestamp;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The generated tables as arrays of plain objects, for a ReflectiveSchema. */
public final class JavaObjects {
  public Row[] t0;
  public Row[] t1;
  public Row[] t2;
  public Row[] t3;
  public Row[] t4;

  /** Has a field for each {@link Column} but the intervals, a primitive where it is NOT NULL. */
  public static final class Row {
    public int id;
    public Integer k;
    public long j;
    public Byte tiny;
    public Short small;
    public Integer x;
    public Integer y;
    public int n;
    public Long big;
    public BigDecimal price;
    public BigDecimal fine;
    public Float r;
    public Double d;
    public Double e;
    public Date d1;
    public Date d2;
    public Time tm;
    public Timestamp ts1;
    public Timestamp ts2;
    public String s;
    public String code;
    public Boolean flag;
  }

  JavaObjects(Map<String, TestTable> tables) {
    try {
      for (java.lang.reflect.Field member : JavaObjects.class.getFields()) {
        TestTable table = tables.get(member.getName());
        member.set(this, table == null ? new Row[0] : objects(table));
      }
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  private static Row[] objects(TestTable table) throws ReflectiveOperationException {
    List<Row> objects = new ArrayList<>();
    for (Object[] values : table.rows()) {
      Row object = new Row();
      for (int i = 0; i < values.length; i++) {
        Field field = table.fields().get(i);
        Row.class.getField(field.name()).set(object, field.toJdbc(values[i]));
      }
      objects.add(object);
    }
    return objects.toArray(Row[]::new);
  }
}
