// SPDX-License-Identifier: Apache-2.0
/** Suites that others wrote, run with the operator forced and with it off. */
package dev.faqai.sqltests.outside;
