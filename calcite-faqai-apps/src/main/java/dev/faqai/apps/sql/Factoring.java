// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.sql;

import com.google.common.collect.Iterables;
import dev.faqai.planner.query.Fields;
import dev.faqai.planner.translate.Translator;
import dev.faqai.planner.translate.ValueTypes;
import dev.faqai.runtime.column.Variables;
import dev.faqai.runtime.engine.bind.Binder;
import dev.faqai.runtime.engine.bind.Conjunction;
import dev.faqai.runtime.engine.bind.Scope;
import dev.faqai.runtime.engine.bind.Terms;
import dev.faqai.runtime.engine.plan.AggregateSpec;
import dev.faqai.runtime.engine.plan.Arithmetic;
import dev.faqai.runtime.engine.plan.Branch;
import dev.faqai.runtime.engine.plan.Conjunct;
import dev.faqai.runtime.engine.plan.Formula;
import dev.faqai.runtime.engine.plan.Scalar;
import dev.faqai.runtime.engine.plan.Scalars;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;

/**
 * A query as tables whose terms Calcite evaluates, and what is left to do between them. The
 * applications search inequalities but test no pairs, so whatever needs a test is an obstacle, and
 * Calcite must join its inputs into one table.
 */
final class Factoring {
  private final FlatQuery query;
  private final List<Long> tables;
  private final Fields byTable;
  private final List<RelNode> plans = new ArrayList<>();
  private final List<List<RexNode>> terms = new ArrayList<>();
  private final Translator translator;
  private final List<Conjunct> conjuncts;
  private final List<RexNode> outputs;

  /** Each table is some inputs, as a bit mask. */
  Factoring(FlatQuery query, List<Long> tables) {
    this.query = query;
    this.tables = tables;
    byTable = new Fields(query.inputs()).grouped(tables);
    List<RexNode> between =
        query.conjuncts().stream().filter(one -> Long.bitCount(byTable.inputsOf(one)) > 1).toList();
    tables.forEach(table -> terms.add(new ArrayList<>()));
    // The first pass only collects the terms, whose positions the second then knows.
    Iterables.concat(between, query.outputs()).forEach(one -> overTerms(one, 0));
    for (int table = 0; table < tables.size(); table++) {
      plans.add(query.plan(tables.get(table), terms.get(table)));
    }
    translator = new Translator(query.rexBuilder(), new Fields(plans));
    conjuncts = between.stream().map(one -> translator.conjunct(overTerms(one, 0))).toList();
    outputs = query.outputs().stream().map(one -> overTerms(one, 0)).toList();
  }

  /** Replaces each term with its field. A constant that is no literal becomes a term of a table. */
  private RexNode overTerms(RexNode expression, int otherwise) {
    long read = byTable.inputsOf(expression);
    int table = read == 0 ? otherwise : Long.numberOfTrailingZeros(read);
    if (expression instanceof RexCall call && Long.bitCount(read) > 1) {
      return call.clone(
          call.getType(),
          call.getOperands().stream()
              .map(one -> one instanceof RexLiteral ? one : overTerms(one, table))
              .toList());
    }
    RexNode term = ValueTypes.internal(query.rexBuilder(), expression);
    if (!terms.get(table).contains(term)) {
      terms.get(table).add(term);
    }
    int offset = terms.subList(0, table).stream().mapToInt(before -> before.size() + 1).sum();
    return new RexInputRef(offset + terms.get(table).indexOf(term), term.getType());
  }

  /**
   * Returns disjoint joins with the query's rows. Each output in {@code whole} is a single term.
   */
  List<LoadedJoin> load(QueryReader reader, Set<Integer> whole) throws SQLException {
    List<AggregateSpec.Piece> pieces = translator.pieces(outputs);
    long obstacle = obstacle(whole);
    if (obstacle != 0 || pieces == null) {
      return unite(obstacle).load(reader, whole);
    }
    Binder binder = new Binder(scope(reader));
    List<Conjunction> branches = binder.split(List.of(binder.everything()), conjuncts);
    List<LoadedJoin> joins = new ArrayList<>();
    for (AggregateSpec.Piece piece : pieces) {
      List<Conjunction> cases =
          binder.canBind(piece.guard().atoms())
                  && piece.arguments().stream()
                      .flatMap(Arithmetic::leaves)
                      .allMatch(binder.scope()::isDefined)
              ? Branch.split(branches, piece.guard(), true)
              : null;
      if (cases == null || joins.size() + cases.size() > Branch.LIMIT) {
        return unite(0).load(reader, whole);
      }
      for (Conjunction one : cases) {
        if (!one.predicates().tests().isEmpty()) {
          return unite(one.predicates().tests().get(0).inputs()).load(reader, whole);
        }
        joins.add(LoadedJoin.of(one, piece.arguments()));
      }
    }
    return joins;
  }

  /** Returns the tables that the first obstacle reads, as far as that shows without the data. */
  private long obstacle(Set<Integer> whole) {
    for (Conjunct conjunct : conjuncts) {
      if (conjunct.formula() == null) {
        return conjunct.asWritten().inputs();
      }
    }
    for (int i = 0; i < outputs.size(); i++) {
      Predicate<Arithmetic> splits =
          whole.contains(i)
              ? value -> value.leaf() != null
              : value -> LoadedJoin.linearForm(value) != null;
      List<AggregateSpec.Piece> pieces = translator.pieces(List.of(outputs.get(i)));
      if (pieces == null
          || !pieces.stream().allMatch(piece -> splits.test(piece.arguments().get(0)))) {
        return translator.scalar(outputs.get(i)).inputs();
      }
    }
    return 0;
  }

  private Scope scope(QueryReader reader) throws SQLException {
    Scalars scalars = reader.compile(query.rexBuilder(), translator.expressions());
    Map<Integer, Terms> loaded = new TreeMap<>();
    for (RelNode plan : plans) {
      loaded.put(loaded.size(), new Terms(reader.execution(), scalars, reader.load(plan)));
    }
    Scope scope = new Scope(reader.execution(), scalars, loaded);
    // A NaN fails its inequality, but while it is in scope a sum can only be tested pair by pair.
    for (Scalar term :
        conjuncts.stream()
            .flatMap(Conjunct::operands)
            .filter(Formula.Less.class::isInstance)
            .flatMap(less -> ((Formula.Less) less).leaves())
            .filter(leaf -> leaf.isTerm() && leaf.type().isFloating())
            .toList()) {
      BitSet ordered = scope.column(term).unordered();
      ordered.flip(0, scope.size(term.input()));
      scope = scope.narrowedTo(term.input(), ordered);
    }
    return scope;
  }

  /** Makes one table of some; or of all, if those are none or would be a cross product. */
  private Factoring unite(long some) {
    long needed = Arrays.stream(Variables.list(some)).mapToLong(tables::get).sum();
    long united = some != 0 && isConnected(needed) ? needed : tables.stream().reduce(0L, Long::sum);
    return new Factoring(
        query,
        Stream.concat(Stream.of(united), tables.stream().filter(table -> (table & united) == 0))
            .toList());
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
}
