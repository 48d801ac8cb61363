// SPDX-License-Identifier: Apache-2.0
/** SQL as users write it: scripts of several statements, and errors with their place in one. */
package dev.faqai.cli.script;
