// SPDX-License-Identifier: Apache-2.0
/**
 * Lowers the operator to standard ones, UNION ALL and running-sum windows, for hosts that take
 * rules but no new operator and for databases that take only SQL. It covers two sides related by
 * equalities and one dimension of inequality; all else keeps its original plan.
 */
package dev.faqai.planner.window;
