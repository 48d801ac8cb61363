/**
 * Sums over a join that is indexed once and then read on every iteration. It knows tables, keys and
 * numeric columns, and nothing of SQL or of models.
 */
package dev.faqai.apps.join;
