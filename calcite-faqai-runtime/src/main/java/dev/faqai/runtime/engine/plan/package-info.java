/**
 * A recognised query as plain, serializable values: what the executor needs, with no Calcite in it.
 */
package dev.faqai.runtime.engine.plan;
