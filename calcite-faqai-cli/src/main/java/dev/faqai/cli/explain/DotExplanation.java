// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli.explain;

import com.google.common.base.CharMatcher;
import dev.faqai.runtime.engine.explain.Explanation;
import dev.faqai.runtime.engine.explain.Explanation.Analysis;
import dev.faqai.runtime.engine.explain.Explanation.Bag;
import dev.faqai.runtime.engine.explain.Explanation.Operator;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** An explanation as a Graphviz graph: a box for each bag, and the conditions on the edges. */
final class DotExplanation {
  private final StringBuilder dot = new StringBuilder();

  private DotExplanation() {}

  static String render(Explanation explanation) {
    DotExplanation graph = new DotExplanation();
    graph.add("graph faqai {");
    graph.add("  graph [fontname=Helvetica, fontsize=12, pad=0.2];");
    graph.add(
        "  node [fontname=Helvetica, fontsize=12, shape=box, style=\"rounded,filled\","
            + " fillcolor=\"#e8f0fe\", margin=0.15];");
    graph.add("  edge [fontname=Helvetica, fontsize=11];");
    for (int i = 0; i < explanation.operators().size(); i++) {
      graph.addOperator("operator" + i, explanation.operators().get(i));
    }
    if (!explanation.reasons().isEmpty()) {
      Stream<String> lines =
          Stream.concat(Stream.of("Not rewritten"), explanation.reasons().stream());
      graph.add("  reasons [shape=note, style=solid, label=" + label(lines) + "];");
    }
    if (!explanation.warnings().isEmpty()) {
      graph.add(
          "  warnings [shape=note, style=solid, label="
              + label(explanation.warnings().stream())
              + "];");
    }
    graph.add("}");
    return graph.dot.toString();
  }

  private void addOperator(String id, Operator operator) {
    List<String> title =
        new ArrayList<>(List.of(operator.output(), "width " + operator.exponent()));
    operator.pairwise().forEach(step -> title.add("pair by pair: " + step));
    Analysis run = operator.analysis();
    if (run != null && run.joinRows() != null) {
      title.add(
          TextExplanation.number(TextExplanation.neverListed(run.joinRows(), run))
              + " rows of the join never listed");
    }
    add("  subgraph cluster_" + id + " {");
    add("    graph [color=gray, margin=16, labeljust=l, label=" + label(title.stream()) + "];");
    int count = 0;
    for (List<Bag> bags : operator.decompositions().keySet()) {
      addBags(count++ == 0 ? id : id + "d" + count, bags);
    }
    add("  }");
  }

  private void addBags(String id, List<Bag> bags) {
    for (int i = 0; i < bags.size(); i++) {
      Bag bag = bags.get(i);
      Stream<String> contents =
          Stream.concat(
              Stream.of(String.join(", ", bag.columns())),
              bag.filters().stream().map(filter -> "where " + filter));
      add("    " + id + "_" + i + " [label=" + label(contents) + "];");
      if (bag.parent() >= 0) {
        Stream<String> conditions =
            Stream.concat(bag.keys().stream(), bag.inequalities().stream())
                .map(condition -> "  " + condition);
        String style = bag.inequalities().isEmpty() ? "solid" : "dashed";
        String edge = id + "_" + bag.parent() + " -- " + id + "_" + i;
        add("    " + edge + " [style=" + style + ", label=" + label(conditions) + "];");
      }
    }
  }

  /** Quotes left-aligned lines so that Graphviz finds no escape or entity in the user's names. */
  private static String label(Stream<String> lines) {
    return lines
        .map(line -> CharMatcher.javaIsoControl().replaceFrom(line, ' '))
        .map(line -> line.replace("\\", "\\\\").replace("\"", "\\\"").replace("&", "&amp;") + "\\l")
        .collect(Collectors.joining("", "\"", "\""));
  }

  private void add(String line) {
    dot.append(line).append('\n');
  }
}
