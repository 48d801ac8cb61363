// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli;

import dev.faqai.FaqAiTypeSystem;
import org.apache.calcite.rel.type.DelegatingTypeSystem;
import org.apiguardian.api.API;

/** The command line's types: wide sums, and no padding of {@code CASE ... 'yes' ELSE 'no'}. */
@API(status = API.Status.INTERNAL)
public final class CommandTypeSystem extends DelegatingTypeSystem {
  public CommandTypeSystem() {
    super(new FaqAiTypeSystem());
  }

  @Override
  public boolean shouldConvertRaggedUnionTypesToVarying() {
    return true;
  }
}
