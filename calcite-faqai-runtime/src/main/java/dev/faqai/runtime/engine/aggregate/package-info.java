/**
 * SQL's aggregate functions as lanes of the runtime's passes, and the groups that collect their
 * results.
 */
package dev.faqai.runtime.engine.aggregate;
