// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.plan;

import org.apiguardian.api.API;

/** The names of the aggregate functions. All skip a row in which an argument is NULL. */
@API(status = API.Status.INTERNAL)
public enum AggregateKind {
  COUNT,
  SUM,
  /** A sum that is zero rather than NULL over no rows. */
  SUM0,
  AVG,
  VAR_POP,
  VAR_SAMP,
  STDDEV_POP,
  STDDEV_SAMP,
  COVAR_POP,
  COVAR_SAMP,
  REGR_SXX,
  REGR_SYY,
  MIN,
  MAX,
  ARG_MIN,
  ARG_MAX,
  BIT_AND,
  BIT_OR,
  BIT_XOR,
  EXISTS,
  GROUPING
}
