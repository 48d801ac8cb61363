// SPDX-License-Identifier: Apache-2.0
/**
 * What runs on the task managers: sampling, routing, scattering and the join itself. It must load
 * without Flink's planner, and so uses no Calcite.
 */
package dev.faqai.flink.operator;
