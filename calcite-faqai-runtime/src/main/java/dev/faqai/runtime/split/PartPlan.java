// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.split;

import dev.faqai.runtime.column.Problem;
import dev.faqai.runtime.column.Tuples;
import dev.faqai.runtime.width.Decomposition;
import java.util.List;
import org.apiguardian.api.API;

/**
 * A part of a problem, with the decomposition to evaluate it on.
 *
 * @param guards distinct tuples over some bags' variables; tuples of the join that they lack need
 *     not be counted in this part
 * @param tuples an upper bound on the tuples in all bags
 */
@API(status = API.Status.INTERNAL)
public record PartPlan(
    Problem problem, Decomposition decomposition, List<Tuples> guards, double tuples) {}
