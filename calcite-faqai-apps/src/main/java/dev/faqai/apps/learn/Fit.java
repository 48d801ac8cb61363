// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.learn;

/**
 * How a model was fitted.
 *
 * @param rows the rows of the join that were used
 * @param skippedRows the rows of the join that were not, because they have a NULL
 */
record Fit(long rows, long skippedRows, int iterations, boolean converged, double objective) {}
