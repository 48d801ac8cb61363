// SPDX-License-Identifier: Apache-2.0
package dev.faqai.flink.operator;

import dev.faqai.runtime.engine.plan.QueryPlan;
import dev.faqai.runtime.engine.route.Limbs;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import org.apache.flink.table.types.logical.RowType;
import org.apiguardian.api.API;

/**
 * What each task of the join runs.
 *
 * @param expressions by id, the plan's scalars
 * @param inputTypes each ends with the cell
 * @param totals the exact totals in the output, in order
 * @param settings the executor's settings that the user has given
 */
@API(status = API.Status.INTERNAL)
public record JoinSpec(
    QueryPlan plan,
    List<Expression> expressions,
    List<RowType> inputTypes,
    RowType outputType,
    List<Limbs> totals,
    Map<String, String> settings)
    implements Serializable {}
