// SPDX-License-Identifier: Apache-2.0
package dev.faqai.flink.planner;

import dev.faqai.flink.operator.JoinSpec;
import dev.faqai.flink.operator.Locator;
import dev.faqai.runtime.engine.route.Merge;
import dev.faqai.runtime.engine.route.Scheme;
import java.util.List;
import java.util.Map;
import org.apache.calcite.rel.type.RelDataType;

/**
 * All that the tasks of one operator need.
 *
 * @param locators for each input
 * @param merges for the totals of the input that is not cut
 * @param terms what EXPLAIN shows
 */
record OperatorSpec(
    JoinSpec join,
    RelDataType rowType,
    Scheme scheme,
    List<Locator> locators,
    List<Merge> merges,
    Map<String, Object> terms) {}
