/**
 * Ways to plug the optimizer into a Calcite planner: its rules, a ready program, and a type system
 * with room for huge totals.
 */
package dev.faqai;
