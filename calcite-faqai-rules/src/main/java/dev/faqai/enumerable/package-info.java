/**
 * The operator in Calcite's Enumerable convention: its inputs, its compiled scalars and its
 * execution.
 */
package dev.faqai.enumerable;
