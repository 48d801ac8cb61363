/**
 * The exact probability that an inequality query over tuple-independent tables has an answer. Start
 * at {@link dev.faqai.apps.probability.Probability}.
 */
package dev.faqai.apps.probability;
