// SPDX-License-Identifier: Apache-2.0
package dev.faqai.support;

import dev.faqai.FaqAiRules;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.DataContext;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.adapter.enumerable.EnumerableInterpretable;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.adapter.java.JavaTypeFactory;
import org.apache.calcite.linq4j.Linq4j;
import org.apache.calcite.linq4j.QueryProvider;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.type.RelDataTypeSystem;
import org.apache.calcite.runtime.Bindable;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.sql.parser.SqlParseException;
import org.apache.calcite.sql.parser.SqlParser;
import org.apache.calcite.sql2rel.SqlToRelConverter;
import org.apache.calcite.tools.Frameworks;
import org.apache.calcite.tools.Planner;
import org.apache.calcite.tools.Program;
import org.apache.calcite.tools.Programs;
import org.apache.calcite.tools.RelConversionException;
import org.apache.calcite.tools.ValidationException;

/** An engine that plans with {@link Frameworks} and a program of its own. */
public record Host(SchemaPlus schema, RelDataTypeSystem typeSystem) {
  public Host(SchemaPlus schema) {
    this(schema, RelDataTypeSystem.DEFAULT);
  }

  public RelNode logical(String sql) {
    return plan(sql, (planner, rel, traits, materializations, lattices) -> rel);
  }

  /** Runs a program that is asked for the Enumerable convention. */
  public RelNode plan(String sql, Program program) {
    Planner planner =
        Frameworks.getPlanner(
            Frameworks.newConfigBuilder()
                .defaultSchema(schema)
                .typeSystem(typeSystem)
                .parserConfig(SqlParser.config().withCaseSensitive(false))
                .sqlToRelConverterConfig(
                    SqlToRelConverter.config().withHintStrategyTable(FaqAiRules.HINTS))
                .programs(program)
                .build());
    try {
      RelNode rel = planner.rel(planner.validate(planner.parse(sql))).project();
      return planner.transform(0, rel.getTraitSet().replace(EnumerableConvention.INSTANCE), rel);
    } catch (SqlParseException | ValidationException | RelConversionException e) {
      throw new IllegalArgumentException(sql, e);
    }
  }

  public List<String> stockRows(String sql) {
    return rows(plan(sql, Programs.standard()));
  }

  public List<String> rows(RelNode plan) {
    Map<String, Object> parameters = new HashMap<>();
    Bindable<?> bindable =
        EnumerableInterpretable.toBindable(
            parameters, null, (EnumerableRel) plan, EnumerableRel.Prefer.ARRAY);
    DataContext context =
        new DataContext() {
          @Override
          public SchemaPlus getRootSchema() {
            return schema;
          }

          @Override
          public JavaTypeFactory getTypeFactory() {
            return (JavaTypeFactory) plan.getCluster().getTypeFactory();
          }

          @Override
          public QueryProvider getQueryProvider() {
            return Linq4j.DEFAULT_PROVIDER;
          }

          @Override
          public Object get(String name) {
            return parameters.get(name);
          }
        };
    return bindable.bind(context).toList().stream().map(Rows::text).sorted().toList();
  }
}
