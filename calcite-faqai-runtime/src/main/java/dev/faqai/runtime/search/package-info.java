/**
 * Range search between two bags: for each probe, the sum of the points that it matches, or the
 * points themselves.
 */
package dev.faqai.runtime.search;
