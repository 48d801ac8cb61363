/**
 * Binds a plan's conditions to loaded data: terms become columns, keys dense codes, and comparisons
 * the runtime's inequalities.
 */
package dev.faqai.runtime.engine.bind;
