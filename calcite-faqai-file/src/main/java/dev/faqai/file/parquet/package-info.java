// SPDX-License-Identifier: Apache-2.0
/** Parquet, through Apache Parquet's column readers with neither Hadoop nor native libraries. */
package dev.faqai.file.parquet;
