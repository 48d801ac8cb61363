// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli.result;

import org.apiguardian.api.API;

/** The forms in which rows are printed. */
@API(status = API.Status.INTERNAL)
public enum ResultFormat {
  TABLE,
  CSV,
  JSON
}
