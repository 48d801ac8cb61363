// SPDX-License-Identifier: Apache-2.0
/** The TPC-H tables and queries. */
package dev.faqai.sqltests.tpch;
