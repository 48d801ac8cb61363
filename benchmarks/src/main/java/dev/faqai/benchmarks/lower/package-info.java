// SPDX-License-Identifier: Apache-2.0
/** Times the SQL that {@code faqai explain --rewrite duckdb} prints, on DuckDB. */
package dev.faqai.benchmarks.lower;
