// SPDX-License-Identifier: Apache-2.0
/** The default mode against stock Calcite, in the set-ups of real hosts. */
package dev.faqai.sqltests.hosts;
