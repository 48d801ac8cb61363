// SPDX-License-Identifier: Apache-2.0
/**
 * Evaluates each part of a query on its relaxed decomposition, summing from the leaves to the root.
 * Choosing the parts and their decompositions is left to {@code split}.
 */
package dev.faqai.runtime.insideout;
