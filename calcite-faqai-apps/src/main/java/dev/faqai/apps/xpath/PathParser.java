// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.xpath;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Parses Core XPath by recursive descent, and names whatever else of XPath it meets. */
final class PathParser {
  /** The parser and the planner recurse once for each step, operand and parenthesis. */
  private static final int MOST_PARTS = 100;

  private static final String NAME_PART = "[\\p{L}_][\\p{L}\\p{M}\\p{N}_.\\-\\u00B7]*";
  private static final Pattern NAME = Pattern.compile(NAME_PART + "(?::" + NAME_PART + ")?");
  private static final Pattern TOKEN =
      Pattern.compile(NAME_PART + ":\\*|" + NAME + "|\\.?\\d[\\d.]*|//|::|\\.\\.|[!<>]=|\\S");
  private static final String END = "";

  private final String text;
  private final List<MatchResult> tokens;
  private int next;
  private int parts;

  private PathParser(String text) {
    this.text = text;
    tokens = TOKEN.matcher(text).results().toList();
  }

  static List<Step> parse(String text) {
    PathParser parser = new PathParser(text);
    List<Step> path = parser.path();
    parser.expect(END);
    return path;
  }

  private List<Step> path() {
    List<Step> steps = new ArrayList<>();
    if (peek(0).startsWith("/")) {
      countPart();
      steps.add(Step.TO_DOCUMENT);
      if (peek(0).equals("/") && Set.of(END, "]", ")").contains(peek(1))) {
        next++;
        return steps;
      }
    } else {
      steps.add(step());
    }
    while (peek(0).startsWith("/")) {
      boolean anyDepth = tokens.get(next++).group().equals("//");
      Step step = step();
      if (anyDepth && step.axis() == Axis.CHILD) {
        // The same nodes in one join, as no predicate can ask for a position.
        steps.add(new Step(Axis.DESCENDANT, step.test(), step.predicates()));
      } else {
        steps.addAll(anyDepth ? List.of(Step.ANY_DEPTH, step) : List.of(step));
      }
    }
    return steps;
  }

  private Step step() {
    countPart();
    if (accept(".")) {
      return new Step(Axis.SELF, Step.ANY_NODE, predicates());
    } else if (accept("..")) {
      return new Step(Axis.PARENT, Step.ANY_NODE, predicates());
    }
    Axis axis = Axis.CHILD;
    if (peek(1).equals("::")) {
      axis = Axis.named(peek(0)).orElseThrow(() -> refusal("the axis " + peek(0) + "::"));
      next += 2;
    }
    return new Step(axis, nodeTest(), predicates());
  }

  private String nodeTest() {
    String token = peek(0);
    if (accept("*")) {
      return Step.ANY_ELEMENT;
    } else if (!NAME.matcher(token).matches()) {
      throw unexpected("a step");
    } else if (!peek(1).equals("(")) {
      next++;
      return token;
    } else if (!token.equals("node")) {
      boolean isTest = Set.of("text", "comment", "processing-instruction").contains(token);
      throw refusal((isTest ? "the node test " : "the function ") + token + "()");
    }
    next += 2;
    expect(")");
    return Step.ANY_NODE;
  }

  private List<Step.Test> predicates() {
    List<Step.Test> predicates = new ArrayList<>();
    while (accept("[")) {
      predicates.add(disjunction());
      expect("]");
    }
    return predicates;
  }

  private Step.Test disjunction() {
    return joined("or", () -> joined("and", this::operand));
  }

  private Step.Test joined(String operator, Supplier<Step.Test> operand) {
    List<Step.Test> operands = new ArrayList<>();
    do {
      operands.add(operand.get());
    } while (accept(operator));
    return operands.size() == 1
        ? operands.get(0)
        : new Step.Junction(operator.equals("and"), operands);
  }

  private Step.Test operand() {
    boolean negated = peek(1).equals("(") && accept("not");
    if (!accept("(")) {
      return new Step.Reaches(path());
    }
    countPart();
    Step.Test inside = disjunction();
    expect(")");
    return negated ? new Step.Not(inside) : inside;
  }

  private void countPart() {
    checkArgument(
        ++parts <= MOST_PARTS,
        "The path has more than %s steps and parentheses; shorten it",
        MOST_PARTS);
  }

  private String peek(int ahead) {
    return next + ahead < tokens.size() ? tokens.get(next + ahead).group() : END;
  }

  private boolean accept(String token) {
    boolean found = peek(0).equals(token);
    next += found ? 1 : 0;
    return found;
  }

  private void expect(String token) {
    if (!accept(token)) {
      throw unexpected(token.equals(END) ? "the end" : "\"" + token + "\"");
    }
  }

  private IllegalArgumentException unexpected(String expected) {
    String token = peek(0);
    if (token.matches("\\.?\\d.*")) {
      return refusal("positions and numbers, such as " + token);
    } else if (token.endsWith(":*")) {
      return refusal("the namespace wildcard " + token);
    }
    return switch (token) {
      case "@" -> refusal("attributes (@)");
      case "|" -> refusal("the union operator |");
      case "$" -> refusal("variables ($)");
      case "\"", "'" -> refusal("string literals");
      case "(" -> refusal("parentheses outside a predicate");
      case "=", "!=", "<", "<=", ">", ">=" -> refusal("the comparison " + token);
      case "+", "-", "*", "div", "mod" -> refusal("the arithmetic operator " + token);
      default ->
          new IllegalArgumentException(
              "Expected %s but found %s %s"
                  .formatted(
                      expected, token.equals(END) ? "the end" : "\"" + token + "\"", place()));
    };
  }

  private IllegalArgumentException refusal(String feature) {
    return new IllegalArgumentException(
        "Core XPath does not support %s, %s; it has element axes, name tests, and predicates of paths with and, or and not()"
            .formatted(feature, place()));
  }

  private String place() {
    int offset = next < tokens.size() ? tokens.get(next).start() : text.length();
    return "at character " + (offset + 1) + " of \"" + text + "\"";
  }
}
