// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.xpath;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.BitSet;
import java.util.List;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.tools.Frameworks;
import org.apache.calcite.tools.RelBuilder;
import org.apache.calcite.tools.RelRunner;

/**
 * Translates a path into a tree of semi-joins and anti-joins of the node table with itself: the
 * paper's appendix on Core XPath, with negation added. Every subplan yields rows of that table, and
 * each step occurs in the plan once.
 */
final class PathPlanner {
  private static final String TABLE = "nodes";

  /** The rules rewrite joins of only so many tables, so a longer plan runs in stages. */
  private static final int MOST_SCANS = 6;

  private final XmlDocument document;
  private final SchemaPlus schema;
  private final RelRunner runner;
  private final RelBuilder builder;
  private int stages;

  /** Takes a connection of its own, to which it adds tables. */
  PathPlanner(Connection connection, XmlDocument document) throws SQLException {
    this.document = document;
    runner = connection.unwrap(RelRunner.class);
    schema = connection.unwrap(CalciteConnection.class).getRootSchema();
    schema.add(TABLE, document.nodes());
    builder = RelBuilder.create(Frameworks.newConfigBuilder().defaultSchema(schema).build());
  }

  /** Returns the rows of the nodes that a path selects from the document node, ascending. */
  int[] select(List<Step> path) throws SQLException {
    RelNode context = named(Step.DOCUMENT);
    for (Step step : path.subList(path.get(0).equals(Step.TO_DOCUMENT) ? 1 : 0, path.size())) {
      RelNode reached = join(JoinRelType.SEMI, named(step.test()), context, step.axis(), 1);
      context = passingAll(reached, step.predicates(), step.test());
    }
    return run(context);
  }

  private int[] run(RelNode nodes) throws SQLException {
    RelNode plan = builder.push(nodes).project(builder.field(NodeTable.PRE)).build();
    BitSet selected = new BitSet();
    try (PreparedStatement statement = runner.prepareStatement(plan);
        ResultSet rows = statement.executeQuery()) {
      while (rows.next()) {
        selected.set(document.nodes().rowOf(rows.getInt(1)));
      }
    }
    return selected.stream().toArray();
  }

  private RelNode shortened(RelNode nodes) throws SQLException {
    if (RelOptUtil.findAllTables(nodes).size() <= MOST_SCANS) {
      return nodes;
    }
    String name = "stage" + ++stages;
    schema.add(name, document.nodes().select(run(nodes)));
    return builder.scan(name).build();
  }

  /** Returns the nodes that a path's first step may land on, if its later steps are to succeed. */
  private RelNode landings(List<Step> path) throws SQLException {
    Step step = path.get(0);
    RelNode nodes = passingAll(named(step.test()), step.predicates(), step.test());
    return path.size() == 1
        ? nodes
        : reaching(JoinRelType.SEMI, nodes, path.subList(1, path.size()));
  }

  private RelNode reaching(JoinRelType type, RelNode nodes, List<Step> path) throws SQLException {
    return join(type, nodes, landings(path), path.get(0).axis(), 0);
  }

  private RelNode passingAll(RelNode nodes, List<Step.Test> tests, String name)
      throws SQLException {
    RelNode passed = nodes;
    for (Step.Test test : tests) {
      passed = filter(passed, test, true, name);
    }
    return passed;
  }

  /** Keeps the nodes, all of which match {@code name}, on which a test has the given outcome. */
  private RelNode filter(RelNode nodes, Step.Test test, boolean outcome, String name)
      throws SQLException {
    if (test instanceof Step.Not not) {
      return filter(nodes, not.test(), !outcome, name);
    } else if (test instanceof Step.Reaches reaches) {
      return reaching(outcome ? JoinRelType.SEMI : JoinRelType.ANTI, nodes, reaches.path());
    }
    // Asking that one operand pass is asking that not all fail. That avoids a union, which would
    // need a copy of the plan so far for each operand.
    Step.Junction junction = (Step.Junction) test;
    boolean ofEach = junction.ofEach();
    RelNode unanimous = ofEach == outcome ? nodes : named(name);
    for (Step.Test operand : junction.tests()) {
      unanimous = filter(unanimous, operand, ofEach, name);
    }
    return ofEach == outcome ? unanimous : join(JoinRelType.ANTI, nodes, unanimous, Axis.SELF, 0);
  }

  private RelNode named(String name) {
    builder.scan(TABLE);
    RexNode tag = builder.field(NodeTable.TAG);
    RexNode matches =
        switch (name) {
          case Step.ANY_NODE -> builder.literal(true);
          case Step.ANY_ELEMENT -> builder.greaterThanOrEqual(tag, builder.literal(0));
          case Step.DOCUMENT -> builder.equals(tag, builder.literal(NodeTable.DOCUMENT));
          default -> builder.equals(tag, builder.literal(document.tagOf(name)));
        };
    return builder.filter(matches).build();
  }

  /** Filters {@code kept} by an axis that starts from input {@code source}, 0 or 1. */
  private RelNode join(JoinRelType type, RelNode kept, RelNode others, Axis axis, int source)
      throws SQLException {
    builder.pushAll(List.of(shortened(kept), shortened(others)));
    return builder.join(type, condition(axis, fields(source), fields(1 - source))).build();
  }

  private Fields fields(int input) {
    return new Fields(
        builder.field(2, input, NodeTable.PRE),
        builder.field(2, input, NodeTable.POST),
        builder.field(2, input, NodeTable.PARENT));
  }

  private RexNode condition(Axis axis, Fields from, Fields to) {
    return switch (axis) {
      case SELF -> builder.equals(from.pre, to.pre);
      case CHILD -> builder.equals(from.pre, to.parent);
      case DESCENDANT ->
          builder.and(builder.lessThan(from.pre, to.pre), builder.lessThan(to.pre, from.post));
      case DESCENDANT_OR_SELF ->
          builder.and(
              builder.lessThanOrEqual(from.pre, to.pre), builder.lessThan(to.pre, from.post));
      case FOLLOWING -> builder.lessThan(from.post, to.pre);
      case FOLLOWING_SIBLING ->
          builder.and(builder.equals(from.parent, to.parent), builder.lessThan(from.pre, to.pre));
      case PARENT -> condition(Axis.CHILD, to, from);
      case ANCESTOR -> condition(Axis.DESCENDANT, to, from);
      case ANCESTOR_OR_SELF -> condition(Axis.DESCENDANT_OR_SELF, to, from);
      case PRECEDING -> condition(Axis.FOLLOWING, to, from);
      case PRECEDING_SIBLING -> condition(Axis.FOLLOWING_SIBLING, to, from);
    };
  }

  private record Fields(RexNode pre, RexNode post, RexNode parent) {}
}
