// SPDX-License-Identifier: Apache-2.0
/** What happens around a query: cancel, failures, memory, threads, limits and remote sources. */
package dev.faqai.sqltests.robustness;
