// SPDX-License-Identifier: Apache-2.0
/**
 * What runs inside Flink's planner: the shared rules find an operator, and it is lowered to a join
 * with partial results, an ordinary aggregate that merges them, and a projection.
 */
package dev.faqai.flink.planner;
