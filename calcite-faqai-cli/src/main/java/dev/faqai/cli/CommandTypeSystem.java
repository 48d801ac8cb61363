// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli;

import dev.faqai.FaqAiTypeSystem;
import org.apache.calcite.rel.type.DelegatingTypeSystem;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apiguardian.api.API;

/** The command line's types: wide sums, and no padding of {@code CASE ... 'yes' ELSE 'no'}. */
@API(status = API.Status.INTERNAL)
public final class CommandTypeSystem extends DelegatingTypeSystem {
  public CommandTypeSystem() {
    super(new FaqAiTypeSystem());
  }

  /** Calcite's own aggregate cannot add a BIGINT to a DECIMAL total. */
  @Override
  public RelDataType deriveSumType(RelDataTypeFactory typeFactory, RelDataType argumentType) {
    return argumentType.getSqlTypeName() == SqlTypeName.BIGINT
        ? argumentType
        : super.deriveSumType(typeFactory, argumentType);
  }

  @Override
  public boolean shouldConvertRaggedUnionTypesToVarying() {
    return true;
  }
}
