/**
 * Runs a plan: loads its inputs, takes the join apart into inner joins on chunks, and returns rows.
 */
package dev.faqai.runtime.engine.run;
