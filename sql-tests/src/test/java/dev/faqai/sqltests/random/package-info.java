// SPDX-License-Identifier: Apache-2.0
/** Seeded random queries, whose answers are judged by stock Calcite, DuckDB or exact arithmetic. */
package dev.faqai.sqltests.random;
