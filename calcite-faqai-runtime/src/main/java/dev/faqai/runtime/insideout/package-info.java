/**
 * Evaluates a query: picks a relaxed decomposition by the real sizes, and sums from its leaves to
 * its root.
 */
package dev.faqai.runtime.insideout;
