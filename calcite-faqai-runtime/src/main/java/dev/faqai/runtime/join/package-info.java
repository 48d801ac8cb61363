/**
 * Lists the tuples of a join, in batches: worst-case optimally on the keys, and by range reporting
 * on the inequalities.
 */
package dev.faqai.runtime.join;
