// SPDX-License-Identifier: Apache-2.0
/** Renders an explanation of a statement for people, for programs, and as a picture. */
package dev.faqai.cli.explain;
