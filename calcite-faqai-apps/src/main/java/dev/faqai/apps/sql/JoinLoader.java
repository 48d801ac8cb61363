// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.sql;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import dev.faqai.apps.join.JoinedTables;
import dev.faqai.runtime.column.Factor;
import dev.faqai.runtime.column.Inequality;
import dev.faqai.runtime.column.RealInequalities;
import dev.faqai.runtime.column.Rows;
import dev.faqai.runtime.column.Tuples;
import dev.faqai.runtime.column.Variables;
import dev.faqai.runtime.exec.Execution;
import dev.faqai.runtime.semiring.WeightSource;
import dev.faqai.table.ColumnVector;
import java.math.BigDecimal;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.calcite.rex.RexNode;

/** Has Calcite evaluate each table of a factoring once, and encodes the links for the runtime. */
final class JoinLoader {
  private final QueryReader database;
  private final Execution execution;
  private final Factoring factoring;
  private final Map<Operand, ColumnVector> columns = new HashMap<>();
  private final List<Tuples> tables = new ArrayList<>();

  /** For each table, the rows that a link rules out by themselves, as a NULL key does. */
  private final List<BitSet> excluded = new ArrayList<>();

  JoinLoader(QueryReader database, Factoring factoring) {
    this.database = database;
    this.factoring = factoring;
    execution = database.execution();
  }

  LoadedJoin load() throws SQLException {
    List<Link> links = factoring.links();
    List<List<Addend>> outputs = factoring.outputs();
    Set<Operand> needed = new LinkedHashSet<>();
    links.forEach(link -> needed.addAll(operands(link.operands())));
    outputs.forEach(sum -> needed.addAll(operands(Lists.transform(sum, Addend::expression))));
    for (int table = 0; table < factoring.tables().size(); table++) {
      loadTable(table, needed);
    }

    List<Set<Operand>> keys = new ArrayList<>();
    List<Inequality> inequalities = new ArrayList<>();
    for (Link link : links) {
      List<Operand> operands = operands(link.operands());
      operands.forEach(this::excludeIncomparable);
      if (link instanceof Link.Order order) {
        inequalities.add(byRank(operands, order.strict()));
      } else if (link instanceof Link.Negative sum) {
        inequalities.add(sum.exact() ? exactSum(sum, operands) : floatingSum(sum, operands));
      } else {
        unite(keys, operands);
      }
    }
    checkArgument(
        tables.size() + keys.size() <= JoinedTables.MOST_VARIABLES,
        "The query has %s tables and join keys, and at most %s are supported",
        tables.size() + keys.size(),
        JoinedTables.MOST_VARIABLES);
    for (int key = 0; key < keys.size(); key++) {
      addKey(tables.size() + key, List.copyOf(keys.get(key)));
    }
    List<Factor> factors = IntStream.range(0, tables.size()).mapToObj(this::factor).toList();
    return new LoadedJoin(
        new JoinedTables(factors, inequalities), outputs.stream().map(this::shares).toList());
  }

  /** Places each expression on its table, and a constant on that of a fellow operand. */
  private List<Operand> operands(List<RexNode> expressions) {
    return expressions.stream()
        .map(
            each ->
                new Operand(
                    factoring.tableOf(
                        factoring.query().inputsOf(each) == 0 ? expressions : List.of(each)),
                    each))
        .toList();
  }

  private void loadTable(int table, Set<Operand> needed) throws SQLException {
    List<RexNode> expressions =
        needed.stream().filter(each -> each.table == table).map(Operand::expression).toList();
    List<ColumnVector> loaded =
        factoring.query().load(database, factoring.tables().get(table), expressions);
    for (int i = 0; i < expressions.size(); i++) {
      columns.put(new Operand(table, expressions.get(i)), loaded.get(i));
    }
    int size = Columns.size(loaded.get(0));
    tables.add(Tuples.of(size).withIdentifier(table, null, size));
    excluded.add(new BitSet());
  }

  private ColumnVector column(Operand operand) {
    return requireNonNull(columns.get(operand));
  }

  private void excludeIncomparable(Operand operand) {
    ColumnVector column = column(operand);
    IntStream.range(0, Columns.size(column))
        .filter(row -> !Columns.isComparable(column, row))
        .forEach(excluded.get(operand.table)::set);
  }

  private static void unite(List<Set<Operand>> keys, List<Operand> equal) {
    Set<Operand> united = new LinkedHashSet<>(equal);
    keys.stream().filter(key -> !Collections.disjoint(key, equal)).forEach(united::addAll);
    keys.removeIf(key -> !Collections.disjoint(key, equal));
    keys.add(united);
  }

  private void addKey(int variable, List<Operand> equal) {
    Ranks ranks = Ranks.of(execution, Lists.transform(equal, this::column));
    for (int i = 0; i < equal.size(); i++) {
      int table = equal.get(i).table;
      Tuples tuples = tables.get(table);
      int[] codes = ranks.codes().get(i);
      if (Variables.contains(tuples.variables(), variable)) {
        IntStream.range(0, codes.length)
            .filter(row -> codes[row] != tuples.code(variable, row))
            .forEach(excluded.get(table)::set);
      } else {
        tables.set(table, tuples.with(variable, codes, ranks.count()));
      }
    }
  }

  private Inequality byRank(List<Operand> sides, boolean strict) {
    Ranks ranks = Ranks.of(execution, Lists.transform(sides, this::column));
    IntFunction<long[]> side = i -> Arrays.stream(ranks.codes().get(i)).asLongStream().toArray();
    return Inequality.exact(
        List.of(
            new Inequality.Term(sides.get(0).table, side.apply(0), 1),
            new Inequality.Term(sides.get(1).table, side.apply(1), -1)),
        strict ? -1 : 0);
  }

  private Inequality exactSum(Link.Negative sum, List<Operand> operands) {
    int scale = 0;
    for (Operand operand : operands) {
      ColumnVector column = column(operand);
      for (int row = 0; row < Columns.size(column); row++) {
        scale = Math.max(scale, Columns.decimal(column, row).scale());
      }
    }
    BigDecimal limit = BigDecimal.valueOf((1L << Inequality.SAFE_BITS) / (operands.size() + 1));
    List<Inequality.Term> terms = new ArrayList<>();
    for (int i = 0; i < operands.size(); i++) {
      ColumnVector column = column(operands.get(i));
      long[] values = new long[Columns.size(column)];
      for (int row = 0; row < values.length; row++) {
        BigDecimal scaled = Columns.decimal(column, row).movePointRight(scale);
        checkArgument(
            scaled.abs().compareTo(limit) < 0,
            "A join condition adds up numbers with too many digits to be exact; cast them to"
                + " DOUBLE");
        values[row] = scaled.longValue();
      }
      terms.add(
          new Inequality.Term(
              operands.get(i).table, values, (long) sum.addends().get(i).coefficient()));
    }
    return Inequality.exact(terms, sum.strict() ? -1 : 0);
  }

  private Inequality floatingSum(Link.Negative sum, List<Operand> operands) {
    List<RealInequalities.Term> terms = new ArrayList<>();
    for (int i = 0; i < operands.size(); i++) {
      double sign = sum.addends().get(i).coefficient();
      double[] values = Columns.doubles(column(operands.get(i)));
      Arrays.setAll(values, row -> Double.isNaN(values[row]) ? 0 : sign * values[row]);
      terms.add(new RealInequalities.Term(operands.get(i).table, values));
    }
    return RealInequalities.ofFloatingSum(terms, 0, sum.strict());
  }

  private Factor factor(int table) {
    Tuples tuples = tables.get(table);
    BitSet dropped = excluded.get(table);
    return new Factor(tuples, WeightSource.ones(JoinedTables.COUNT))
        .select(execution, Rows.where(tuples.size(), row -> !dropped.get(row)));
  }

  private List<LoadedJoin.Share> shares(List<Addend> sum) {
    List<Operand> operands = operands(Lists.transform(sum, Addend::expression));
    return IntStream.range(0, sum.size())
        .mapToObj(
            i ->
                new LoadedJoin.Share(
                    operands.get(i).table, sum.get(i).coefficient(), column(operands.get(i))))
        .toList();
  }

  private record Operand(int table, RexNode expression) {}
}
