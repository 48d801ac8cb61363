// SPDX-License-Identifier: Apache-2.0
/** Written queries with known answers: scripts, traps, and the examples of the manual. */
package dev.faqai.sqltests.answers;
