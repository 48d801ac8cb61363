// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.recognize;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableMultiset;
import com.google.common.collect.Multiset;
import com.google.common.collect.Multisets;
import dev.faqai.planner.query.Fields;
import dev.faqai.planner.query.Plans;
import dev.faqai.planner.query.RexNodes;
import dev.faqai.runtime.engine.plan.Scalar;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.calcite.adapter.jdbc.JdbcConvention;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.metadata.RelColumnOrigin;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;
import org.apiguardian.api.API;

/**
 * What a physical plan has its JDBC databases do. Only costs decide that, so the stock plan alone
 * can tell whose meaning a comparison has. An expression is known by the columns that it reads,
 * which two plans agree on however they have spelled it.
 */
@API(status = API.Status.INTERNAL)
public final class RemoteWork {
  /** The tables of each join. */
  private final List<Multiset<List<String>>> joins = new ArrayList<>();

  /** The expressions whose meaning is the database's own, or that filter a table. */
  private final Set<List<String>> expressions = new HashSet<>();

  private final Set<List<String>> tables = new HashSet<>();
  private boolean aggregates;

  private RemoteWork() {}

  /** Whether a logical or physical plan reads a JDBC database. */
  public static boolean isPossibleIn(RelNode rel) {
    return !Sources.databasesOf(rel).isEmpty();
  }

  public static RemoteWork of(RelNode plan) {
    RemoteWork work = new RemoteWork();
    for (RelNode node : Plans.nodes(plan)) {
      if (node.getConvention() instanceof JdbcConvention database) {
        work.add(node, new DatabaseMeaning(database.dialect));
      }
    }
    return work;
  }

  private void add(RelNode node, DatabaseMeaning meaning) {
    if (node instanceof Join) {
      joins.add(tablesOf(node));
    } else if (node instanceof TableScan) {
      tables.addAll(tablesOf(node));
    }
    boolean filtersTable =
        node instanceof Filter && Plans.nodes(node).stream().noneMatch(Join.class::isInstance);
    List<RexNode> parts = new ArrayList<>();
    for (RexNode expression : Plans.expressions(node)) {
      (node instanceof Project ? List.of(expression) : RelOptUtil.conjunctions(expression))
          .stream()
              .filter(part -> filtersTable || !meaning.isFetchedAlike(part))
              .forEach(parts::add);
    }
    if (node instanceof Aggregate aggregate) {
      aggregates = true;
      // The decorrelator's DISTINCT over a copy of the outer input changes no answer.
      if (!aggregate.getAggCallList().isEmpty()) {
        List<RexNode> row = RexNodes.fieldsOf(aggregate.getInput());
        RelOptUtil.getAllFields(aggregate).stream()
            .map(row::get)
            .filter(field -> meaning.isOpaque(field.getType()))
            .filter(field -> !isOnlyCounted(aggregate, ((RexInputRef) field).getIndex()))
            .forEach(parts::add);
      }
    }
    parts.stream()
        .map(part -> columnsOf(node, part))
        .filter(columns -> !columns.isEmpty())
        .forEach(expressions::add);
  }

  private static boolean isOnlyCounted(Aggregate aggregate, int field) {
    return !aggregate.getGroupSet().get(field)
        && aggregate.getAggCallList().stream()
            .filter(call -> call.getArgList().contains(field))
            .allMatch(
                call -> call.getAggregation().getKind() == SqlKind.COUNT && !call.isDistinct());
  }

  private static List<String> columnsOf(RelNode node, RexNode expression) {
    RelMetadataQuery mq = node.getCluster().getMetadataQuery();
    List<String> names = new ArrayList<>();
    for (Scalar.Field field : new Fields(node.getInputs()).readBy(expression)) {
      Set<RelColumnOrigin> origins =
          mq.getColumnOrigins(node.getInput(field.input()), field.index());
      for (RelColumnOrigin origin : origins == null ? Set.<RelColumnOrigin>of() : origins) {
        names.add(
            origin.getOriginTable().getQualifiedName() + "." + origin.getOriginColumnOrdinal());
      }
    }
    return names.stream().sorted().toList();
  }

  private static Multiset<List<String>> tablesOf(RelNode rel) {
    return Sources.scans(rel)
        .map(scan -> requireNonNull(scan.getTable()).getQualifiedName())
        .collect(ImmutableMultiset.toImmutableMultiset());
  }

  /** Whether a database joins anything with a table of a tree. */
  boolean joinsAnyOf(RelNode rel) {
    Multiset<List<String>> tables = tablesOf(rel);
    return joins.stream().anyMatch(join -> !Collections.disjoint(join, tables));
  }

  /** Whether a database joins all the tables of a tree. */
  boolean joinsAllOf(RelNode rel) {
    Multiset<List<String>> tables = tablesOf(rel);
    return joins.stream().anyMatch(join -> Multisets.containsOccurrences(join, tables));
  }

  boolean aggregates() {
    return aggregates;
  }

  /**
   * Whether another plan leaves the databases the same tables and filters, and the same say in the
   * answer.
   */
  public boolean agreesWith(RemoteWork other) {
    return tables.equals(other.tables) && expressions.equals(other.expressions);
  }
}
