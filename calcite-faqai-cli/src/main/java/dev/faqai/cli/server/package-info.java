// SPDX-License-Identifier: Apache-2.0
/** An Avatica server that is safe by default: local, and with few properties open to clients. */
package dev.faqai.cli.server;
