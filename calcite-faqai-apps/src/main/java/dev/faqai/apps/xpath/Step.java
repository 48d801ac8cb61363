// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.xpath;

import java.util.List;

/**
 * A location step. A path is a list of them.
 *
 * @param test an element's name, or one of the constants, which no element can be named
 */
record Step(Axis axis, String test, List<Test> predicates) {
  static final String ANY_NODE = "node()";
  static final String ANY_ELEMENT = "*";
  static final String DOCUMENT = "/";

  /** What a leading slash stands for. */
  static final Step TO_DOCUMENT = new Step(Axis.ANCESTOR_OR_SELF, DOCUMENT, List.of());

  /** What a double slash stands for. */
  static final Step ANY_DEPTH = new Step(Axis.DESCENDANT_OR_SELF, ANY_NODE, List.of());

  /** What a predicate asks of a node. */
  sealed interface Test {}

  /** A path from the node reaches some node. */
  record Reaches(List<Step> path) implements Test {}

  /** Another test fails. */
  record Not(Test test) implements Test {}

  /** Several tests pass: each of them, or else at least one. */
  record Junction(boolean ofEach, List<Test> tests) implements Test {}
}
