// SPDX-License-Identifier: Apache-2.0
/**
 * The shape of a query, without its data: relaxed tree decompositions, fractional edge covers and
 * the six widths. Start at {@link dev.faqai.runtime.width.Widths}.
 *
 * <p>Every search here is limited by counted steps and never by a clock, so the same query gets the
 * same plan on every machine.
 */
package dev.faqai.runtime.width;
