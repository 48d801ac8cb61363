// SPDX-License-Identifier: Apache-2.0
/** Rows as text: an aligned table for people, and CSV and JSON for programs. */
package dev.faqai.cli.result;
