// SPDX-License-Identifier: Apache-2.0
/** Connections, tables and results for the other packages, which do not import one another. */
package dev.faqai.sqltests.support;
