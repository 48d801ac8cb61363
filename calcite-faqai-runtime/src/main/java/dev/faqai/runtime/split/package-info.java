// SPDX-License-Identifier: Apache-2.0
/**
 * Plans a query on its data. It counts the bags of each decomposition and, where all are large,
 * splits the data by degree into parts that each get a decomposition of their own. Evaluating the
 * parts is left to {@code insideout}. Start at {@link dev.faqai.runtime.split.Planner}.
 */
package dev.faqai.runtime.split;
