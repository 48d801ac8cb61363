// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli.explain;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.faqai.runtime.engine.explain.Explanation;
import dev.faqai.runtime.engine.explain.Explanation.Analysis;
import dev.faqai.runtime.engine.explain.Explanation.Bag;
import dev.faqai.runtime.engine.explain.Explanation.Operator;
import java.math.BigInteger;
import java.util.List;

/** An explanation as one JSON object. The keys are spelled out here, as programs rely on them. */
final class JsonExplanation {
  private static final ObjectMapper JSON = new ObjectMapper();

  private JsonExplanation() {}

  static String render(Explanation explanation) {
    ObjectNode root = JSON.createObjectNode().put("rewritten", !explanation.operators().isEmpty());
    ArrayNode operators = root.putArray("operators");
    explanation.operators().forEach(operator -> fill(operators.addObject(), operator));
    root.set("reasons", JSON.valueToTree(explanation.reasons()));
    root.set("warnings", JSON.valueToTree(explanation.warnings()));
    return root.put("plan", explanation.plan()).toPrettyString() + "\n";
  }

  private static void fill(ObjectNode node, Operator operator) {
    node.put("output", operator.output());
    node.set("inputs", JSON.valueToTree(operator.inputs()));
    node.set("widths", JSON.valueToTree(operator.widths()));
    node.put("exponent", operator.exponent()).put("branches", operator.branches());
    fill(node.putArray("bags"), operator.bags());
    node.set("pairwise", JSON.valueToTree(operator.pairwise()));
    if (operator.analysis() != null) {
      fill(node.putObject("analysis"), operator.analysis());
    }
  }

  private static void fill(ObjectNode node, Analysis run) {
    BigInteger joinRows = run.joinRows();
    node.set("inputRows", JSON.valueToTree(run.inputRows()));
    node.put("joinRows", joinRows)
        .put("listedRows", run.listedRows())
        .put("neverListed", joinRows == null ? null : TextExplanation.neverListed(joinRows, run))
        .put("parts", run.parts())
        .put("largestBag", run.largestBag())
        .put("tuplesTouched", run.tuplesTouched());
    ArrayNode chosen = node.putArray("decompositions");
    run.decompositions()
        .forEach(
            (bags, parts) -> fill(chosen.addObject().put("parts", parts).putArray("bags"), bags));
    node.set("kernels", JSON.valueToTree(run.kernels()));
    ObjectNode millis = node.putObject("millis");
    run.times().forEach((phase, time) -> millis.put(phase, time.toNanos() / 1e6));
  }

  private static void fill(ArrayNode array, List<Bag> bags) {
    for (Bag bag : bags) {
      ObjectNode entry =
          array.addObject().put("parent", bag.parent() < 0 ? null : Integer.valueOf(bag.parent()));
      entry.set("columns", JSON.valueToTree(bag.columns()));
      entry.set("keys", JSON.valueToTree(bag.keys()));
      entry.set("inequalities", JSON.valueToTree(bag.inequalities()));
      entry.set("filters", JSON.valueToTree(bag.filters()));
    }
  }
}
