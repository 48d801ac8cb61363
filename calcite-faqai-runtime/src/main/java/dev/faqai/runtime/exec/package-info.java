/** What every step of a run shares: threads, memory, cancellation, thresholds and counters. */
package dev.faqai.runtime.exec;
