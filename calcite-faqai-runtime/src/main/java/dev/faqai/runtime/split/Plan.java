// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.split;

import java.util.List;
import org.apiguardian.api.API;

/**
 * Parts whose answers add up to that of a problem; none if it is known to be zero.
 *
 * @param bytes the memory that the parts keep alive beyond the problem's own
 */
@API(status = API.Status.INTERNAL)
public record Plan(List<PartPlan> parts, long bytes) {}
