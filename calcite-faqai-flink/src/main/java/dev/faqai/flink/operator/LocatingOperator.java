// SPDX-License-Identifier: Apache-2.0
package dev.faqai.flink.operator;

import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.util.IOUtils;
import org.checkerframework.checker.nullness.qual.Nullable;

/** An operator that finds the point of each row of one input. */
@SuppressWarnings("NullAway.Init")
abstract class LocatingOperator<T> extends AbstractStreamOperator<T> {
  private static final long serialVersionUID = 1L;

  transient Locator.Bound bound;
  private final Locator locator;
  private transient @Nullable Evaluator evaluator;

  LocatingOperator(Locator locator) {
    this.locator = locator;
  }

  @Override
  public void open() throws Exception {
    super.open();
    evaluator = new Evaluator(getRuntimeContext());
    bound = locator.bind(evaluator);
  }

  @Override
  public void close() throws Exception {
    IOUtils.closeAll(evaluator, super::close);
  }
}
