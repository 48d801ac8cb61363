// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.query;

import org.apiguardian.api.API;

/** Ends a rewrite; the message tells the user why, as the rest of "Not rewritten: ". */
@API(status = API.Status.INTERNAL)
public final class Declined extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public Declined(String reason) {
    super(reason, null, false, false);
  }
}
