// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.random;

import com.google.common.collect.Maps;
import dev.faqai.sqltests.support.Database;
import dev.faqai.sqltests.support.Field;
import dev.faqai.sqltests.support.MeteredTable;
import dev.faqai.sqltests.support.RemoteDatabase;
import dev.faqai.sqltests.support.SourceMeter;
import dev.faqai.sqltests.support.TestTable;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.apache.calcite.adapter.java.ReflectiveSchema;
import org.apache.calcite.schema.Schema;
import org.apache.calcite.schema.Table;
import org.apache.calcite.schema.impl.AbstractSchema;

/** The schemas of an application, one for each {@link Storage}, and a meter on what they read. */
final class Host implements AutoCloseable {
  /** Neither a Java class nor the JDBC adapter can declare an interval. */
  static final List<Column> COLUMNS =
      Stream.of(Column.values()).filter(column -> !column.field().isInterval()).toList();

  private final SourceMeter meter = new SourceMeter();
  private final Map<Storage, RemoteDatabase> databases;
  private final Map<Storage, DataSource> metered = new EnumMap<>(Storage.class);
  private final Map<Storage, Schema> schemas = new EnumMap<>(Storage.class);

  /** Takes over two empty databases. */
  Host(RemoteDatabase first, RemoteDatabase second) throws SQLException {
    databases = Map.of(Storage.DB1, first, Storage.DB2, second);
    for (Storage storage : databases.keySet()) {
      for (int t = 0; t < DataSet.TABLES; t++) {
        databases.get(storage).create("t" + t, COLUMNS.stream().map(Column::field).toList());
      }
      metered.put(storage, meter.watch(databases.get(storage).dataSource()));
      readCatalog(storage);
    }
  }

  SourceMeter meter() {
    return meter;
  }

  /** Replaces the tables of one storage. */
  void store(Storage storage, Map<String, TestTable> tables) throws SQLException {
    switch (storage) {
      case SCANNABLE -> schemas.put(storage, schema(tables, MeteredTable.Scannable::new));
      case FILTERABLE -> schemas.put(storage, schema(tables, MeteredTable.Filterable::new));
      case PROJECTABLE -> schemas.put(storage, schema(tables, MeteredTable.Projectable::new));
      case OBJECTS -> schemas.put(storage, new ReflectiveSchema(new JavaObjects(tables)));
      case DB1, DB2 -> {
        for (Map.Entry<String, TestTable> table : tables.entrySet()) {
          databases.get(storage).fill(table.getKey(), table.getValue());
        }
      }
    }
  }

  private Schema schema(
      Map<String, TestTable> tables, BiFunction<TestTable, SourceMeter, Table> wrapper) {
    Map<String, Table> wrapped =
        new HashMap<>(Maps.transformValues(tables, table -> wrapper.apply(table, meter)));
    return new AbstractSchema() {
      @Override
      protected Map<String, Table> getTableMap() {
        return wrapped;
      }
    };
  }

  /** Creates an empty table in a database, which connections opened from now on will see. */
  void createTable(Storage storage, String name, List<Field> fields) throws SQLException {
    databases.get(storage).create(name, fields);
    readCatalog(storage);
  }

  /** The adapter's schema remembers the catalog, which is slow to read, so connections share it. */
  private void readCatalog(Storage storage) {
    schemas.put(storage, RemoteDatabase.schema(storage.name(), metered.get(storage)));
  }

  Connection connect(Database settings) throws SQLException {
    Database database = settings;
    for (Storage storage : schemas.keySet()) {
      database = database.withSchema(storage.name(), schemas.get(storage));
    }
    return database.connect();
  }

  @Override
  public void close() throws SQLException {
    for (RemoteDatabase database : databases.values()) {
      database.close();
    }
  }
}
