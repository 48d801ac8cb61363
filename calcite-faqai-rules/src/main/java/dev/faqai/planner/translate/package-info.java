/**
 * Translates an operator's expressions into terms, atoms and branches, and finds its hypergraph.
 */
package dev.faqai.planner.translate;
