// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.sql;

import com.google.common.collect.Iterables;
import dev.faqai.runtime.column.Variables;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.calcite.rex.RexNode;

/**
 * A query as tables with links between them, and outputs that are sums over the tables.
 *
 * @param tables the inputs of each table; it has several if Calcite must join them first
 * @param whole the outputs that must not be split into addends
 */
record Factoring(FlatQuery query, List<Long> tables, Set<Integer> whole) {
  /** Makes each input a table, although some expressions may then be obstacles. */
  static Factoring apart(FlatQuery query, Set<Integer> whole) {
    return new Factoring(
        query, IntStream.range(0, query.inputs().size()).mapToObj(Variables::of).toList(), whole);
  }

  /** Returns the expressions that read several tables and cannot be split. */
  List<RexNode> obstacles() {
    List<RexNode> needed = new ArrayList<>();
    for (RexNode conjunct : query.conjuncts()) {
      List<Link> links = Link.of(conjunct, this::isLocal);
      if (links.isEmpty()) {
        needed.add(conjunct);
      }
      links.forEach(link -> needed.addAll(link.operands()));
    }
    outputs().forEach(sum -> sum.forEach(addend -> needed.add(addend.expression())));
    return needed.stream().filter(expression -> !isLocal(expression)).toList();
  }

  /** Unites tables until there is no obstacle. */
  Factoring withoutObstacles() {
    List<RexNode> obstacles = obstacles();
    if (obstacles.isEmpty()) {
      return this;
    }
    long read = query.inputsOf(obstacles.get(0));
    long needed = tables.stream().filter(table -> (table & read) != 0).reduce(0L, Long::sum);
    // Inputs that only others connect would otherwise be joined as a cross product.
    long united = isConnected(needed) ? needed : tables.stream().reduce(0L, Long::sum);
    List<Long> fewer =
        Stream.concat(Stream.of(united), tables.stream().filter(table -> (table & united) == 0))
            .toList();
    return new Factoring(query, fewer, whole).withoutObstacles();
  }

  private boolean isConnected(long inputs) {
    long reached = Long.lowestOneBit(inputs);
    for (int round = 1; round < Long.bitCount(inputs); round++) {
      for (RexNode conjunct : query.conjuncts()) {
        long read = query.inputsOf(conjunct);
        reached |= Variables.covers(inputs, read) && (read & reached) != 0 ? read : 0;
      }
    }
    return reached == inputs;
  }

  List<Link> links() {
    return query.conjuncts().stream()
        .filter(conjunct -> !isLocal(conjunct))
        .flatMap(conjunct -> Link.of(conjunct, this::isLocal).stream())
        .toList();
  }

  List<List<Addend>> outputs() {
    return IntStream.range(0, query.outputs().size())
        .mapToObj(
            i ->
                Addend.ofFeature(
                    query.outputs().get(i), whole.contains(i) ? any -> true : this::isLocal))
        .toList();
  }

  boolean isLocal(RexNode expression) {
    long read = query.inputsOf(expression);
    return tables.stream().anyMatch(table -> Variables.covers(table, read));
  }

  /** Returns the first table that any of some expressions reads; constants go to table 0. */
  int tableOf(List<RexNode> expressions) {
    long read = expressions.stream().mapToLong(query::inputsOf).reduce(0, (a, b) -> a | b);
    return Math.max(0, Iterables.indexOf(tables, table -> (table & read) != 0));
  }
}
