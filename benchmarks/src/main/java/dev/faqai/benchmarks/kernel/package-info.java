/** JMH benchmarks of the runtime's kernels, with no SQL and no loading. */
package dev.faqai.benchmarks.kernel;
