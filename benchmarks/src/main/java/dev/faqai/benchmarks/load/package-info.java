// SPDX-License-Identifier: Apache-2.0
/** The time and memory that loading a file takes, beside DuckDB. */
package dev.faqai.benchmarks.load;
