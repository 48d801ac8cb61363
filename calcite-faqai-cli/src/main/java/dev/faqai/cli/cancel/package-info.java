// SPDX-License-Identifier: Apache-2.0
/** Makes Calcite's own operators, and the databases that they wait for, heed a cancellation. */
package dev.faqai.cli.cancel;
