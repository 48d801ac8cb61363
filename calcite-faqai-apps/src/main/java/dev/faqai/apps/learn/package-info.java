/**
 * Trains models on the rows of a SQL join without listing them. Start at {@link
 * dev.faqai.apps.learn.LinearTrainer} or {@link dev.faqai.apps.learn.KMeansTrainer}.
 */
package dev.faqai.apps.learn;
