// SPDX-License-Identifier: Apache-2.0
/**
 * Decides which task gets which row. A sample of the inputs chooses the routing, and so the
 * balance; the answer is right under any choice. Nothing here knows Flink or Calcite.
 */
package dev.faqai.runtime.engine.route;
