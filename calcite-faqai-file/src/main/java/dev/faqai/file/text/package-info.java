// SPDX-License-Identifier: Apache-2.0
/**
 * CSV, TSV and JSON Lines. Libraries split the text into cells; this package finds the encoding and
 * the layout, infers each column's type from all its cells, and stores them in primitive arrays.
 */
package dev.faqai.file.text;
