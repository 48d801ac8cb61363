// SPDX-License-Identifier: Apache-2.0
/**
 * Prepares an operator for a host that runs it in many tasks: how its inputs may be divided, which
 * partial results the tasks give, and how those are merged. It knows Calcite, and no host.
 */
package dev.faqai.planner.distribute;
