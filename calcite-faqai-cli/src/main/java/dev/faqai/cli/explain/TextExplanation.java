// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli.explain;

import com.google.common.base.CharMatcher;
import dev.faqai.runtime.engine.explain.Explanation;
import dev.faqai.runtime.engine.explain.Explanation.Analysis;
import dev.faqai.runtime.engine.explain.Explanation.Bag;
import dev.faqai.runtime.engine.explain.Explanation.Operator;
import java.math.BigInteger;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** An explanation in words, with each decomposition drawn as a tree. */
final class TextExplanation {
  private final StringBuilder text = new StringBuilder();

  private TextExplanation() {}

  static String render(Explanation explanation) {
    TextExplanation page = new TextExplanation();
    explanation.operators().forEach(page::addOperator);

    for (String warning : explanation.warnings()) {
      page.line("Warning: " + warning);
      page.line("");
    }
    for (String reason : explanation.reasons()) {
      page.line("Not rewritten: " + reason);
      page.line("");
    }
    page.line("Calcite's plan:");
    explanation.plan().lines().forEach(step -> page.line("  " + step));
    return page.text.toString();
  }

  private void addOperator(Operator operator) {
    line("Rewritten: " + operator.output());
    line("  over " + String.join(", ", operator.inputs()));
    line("");
    for (Map.Entry<List<Bag>, Long> chosen : operator.decompositions().entrySet()) {
      long parts = chosen.getValue();
      if (parts > 0) {
        line("  Chosen for " + number(parts) + (parts == 1 ? " part:" : " parts:"));
      }
      addBag(chosen.getKey(), 0, "  ", "  ");
      line("");
    }
    fact("Cost", cost(operator));
    fact(
        "Widths",
        join(
            operator.widths(),
            (name, width) -> name + (width.startsWith("<=") ? " " : " = ") + width));
    if (operator.branches() > 1) {
      fact(
          "Branches",
          "the condition splits into "
              + operator.branches()
              + " disjoint cases"
              + (operator.analysis() == null ? "; the widest is shown" : ""));
    }
    if (!operator.pairwise().isEmpty()) {
      fact("Pair by pair", String.join("; ", operator.pairwise()));
    }
    if (operator.analysis() != null) {
      line("");
      addAnalysis(operator.inputs(), operator.analysis());
    }
    line("");
  }

  private void addBag(List<Bag> bags, int position, String firstIndent, String indent) {
    Bag bag = bags.get(position);
    line(firstIndent + "[" + String.join(", ", bag.columns()) + "]");
    List<Integer> children = children(bags, position);
    for (String filter : bag.filters()) {
      line(indent + (children.isEmpty() ? "   " : " \u2502 ") + "where " + filter);
    }
    for (int i = 0; i < children.size(); i++) {
      Bag child = bags.get(children.get(i));
      boolean last = i == children.size() - 1;
      line(indent + " \u2502");
      child.keys().forEach(key -> line(indent + " \u2502  match  " + key));
      child.inequalities().forEach(inequality -> line(indent + " \u2502  search " + inequality));
      addBag(
          bags,
          children.get(i),
          indent + (last ? " \u2514\u2500 " : " \u251c\u2500 "),
          indent + (last ? "    " : " \u2502  "));
    }
  }

  private static List<Integer> children(List<Bag> bags, int parent) {
    return IntStream.range(0, bags.size())
        .filter(i -> bags.get(i).parent() == parent)
        .boxed()
        .toList();
  }

  private static String cost(Operator operator) {
    boolean bound = operator.exponent().startsWith("<=");
    String exponent = bound ? operator.exponent().substring(2).strip() : operator.exponent();
    String power =
        exponent.equals("1")
            ? "N"
            : exponent.contains("/") ? "N^(" + exponent + ")" : "N^" + exponent;
    boolean splits = !operator.exponent().equals(operator.widths().get("relaxedFaqw"));
    String cost =
        (bound ? "at most " : "about ")
            + power
            + " steps for tables of N rows, times "
            + (splits ? "a factor of N^o(1)" : "logarithms");
    if (!operator.pairwise().isEmpty()) {
      return cost + ", plus a step for each pair that the searches let through";
    }
    return cost + (exponent.equals("1") ? " (like sorting)" : "") + ", plus the rows returned";
  }

  private void addAnalysis(List<String> inputs, Analysis run) {
    fact(
        "Rows read",
        IntStream.range(0, Math.min(inputs.size(), run.inputRows().size()))
            .mapToObj(i -> inputs.get(i) + ": " + number(run.inputRows().get(i)))
            .collect(Collectors.joining("; ")));
    BigInteger joinRows = run.joinRows();
    if (joinRows != null) {
      fact(
          "Join rows",
          number(joinRows)
              + ", of which "
              + number(neverListed(joinRows, run))
              + " were never listed");
    }
    fact("Rows listed", number(run.listedRows()));
    fact("Parts", number(run.parts()));
    fact("Largest bag", number(run.largestBag()) + " tuples");
    fact("Work", number(run.tuplesTouched()) + " tuples touched");
    fact("Kernels", join(run.kernels(), (kernel, runs) -> kernel + " \u00d7 " + number(runs)));
    fact(
        "Times", join(run.times(), (phase, time) -> phase + " " + number(time.toMillis()) + " ms"));
  }

  static BigInteger neverListed(BigInteger joinRows, Analysis run) {
    // Listed rows include those that a later condition rejects, so they can exceed the join.
    return joinRows.subtract(BigInteger.valueOf(run.listedRows())).max(BigInteger.ZERO);
  }

  static String number(Number value) {
    return String.format(Locale.ROOT, "%,d", value);
  }

  private static <V> String join(Map<String, V> entries, BiFunction<String, V, String> words) {
    return entries.isEmpty()
        ? "none"
        : entries.entrySet().stream()
            .map(entry -> words.apply(entry.getKey(), entry.getValue()))
            .collect(Collectors.joining(", "));
  }

  private void fact(String name, String value) {
    line(String.format(Locale.ROOT, "  %-13s %s", name + ":", value));
  }

  private void line(String line) {
    text.append(CharMatcher.javaIsoControl().replaceFrom(line, ' ')).append('\n');
  }
}
