/** The {@code jdbc:faqai:} driver: Calcite's, with the rules in its program. */
package dev.faqai.jdbc;
