// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.plan;

import java.util.function.Function;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/** The host's evaluation of a plan's {@link Scalar scalars}. */
@API(status = API.Status.INTERNAL)
@FunctionalInterface
public interface Scalars {
  /**
   * Returns a function from the values of the scalar's fields, in their order, to its value. One
   * thread at a time calls the function.
   */
  Function<@Nullable Object[], @Nullable Object> compile(Scalar scalar);
}
