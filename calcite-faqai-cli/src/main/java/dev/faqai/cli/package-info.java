// SPDX-License-Identifier: Apache-2.0
/**
 * The {@code faqai} command: one class for each subcommand, and the options that they share. The
 * packages below hold what needs no command line: scripts, result formats, plans and the server.
 */
package dev.faqai.cli;
