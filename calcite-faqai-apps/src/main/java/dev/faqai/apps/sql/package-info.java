/**
 * Reads a user's SQL as tables, keys and inequalities. Calcite parses the query and evaluates every
 * expression; what is done with the columns is left to the applications.
 */
package dev.faqai.apps.sql;
