/**
 * The rules that find joins, aggregates and subqueries in a logical plan and replace them with the
 * operator.
 */
package dev.faqai.planner.recognize;
