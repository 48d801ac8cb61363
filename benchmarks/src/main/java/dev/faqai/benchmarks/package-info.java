// SPDX-License-Identifier: Apache-2.0
/**
 * Times the driver beside DuckDB and stock Calcite. {@link dev.faqai.benchmarks.Main} starts a
 * worker JVM, which races the engines and writes a journal; the table and the chart are drawn from
 * that journal. Checks of correctness belong in the sql-tests module.
 */
package dev.faqai.benchmarks;
