/**
 * Benchmarks of the applications: learning beside a loop over the join, and how probability and
 * XPath scale.
 */
package dev.faqai.benchmarks.apps;
