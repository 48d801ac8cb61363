// SPDX-License-Identifier: Apache-2.0
package dev.faqai.jdbc;

import java.util.Arrays;
import org.apache.calcite.avatica.Meta;
import org.apache.calcite.jdbc.CalcitePrepare;

/**
 * Hands a statement's rows to Avatica as lists. For each value that it reads from an array, Avatica
 * first asks whether the array is a {@code List}; before Java 23 that test is slow when it fails.
 */
final class ListRows {
  private ListRows() {}

  /** Returns a signature with the same rows and columns. */
  @SuppressWarnings("unchecked")
  static <T> CalcitePrepare.CalciteSignature<T> of(CalcitePrepare.CalciteSignature<T> signature) {
    if (signature.cursorFactory.style != Meta.Style.ARRAY) {
      return signature;
    }
    long noFurtherLimit = -1;
    return new CalcitePrepare.CalciteSignature<>(
        signature.sql,
        signature.parameters,
        signature.internalParameters,
        signature.rowType,
        signature.columns,
        Meta.CursorFactory.LIST,
        signature.rootSchema,
        signature.getCollationList(),
        noFurtherLimit,
        root ->
            signature
                .enumerable(root)
                .select(row -> row instanceof Object[] array ? (T) Arrays.asList(array) : row),
        signature.statementType);
  }
}
