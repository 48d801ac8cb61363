/**
 * What an operator computes, in Calcite's expressions over the concatenated fields of its inputs.
 */
package dev.faqai.planner.query;
