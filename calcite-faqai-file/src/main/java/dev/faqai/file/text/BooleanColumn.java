// SPDX-License-Identifier: Apache-2.0
package dev.faqai.file.text;

import dev.faqai.file.source.Field;

/** True and false, in any letter case. */
final class BooleanColumn extends TypedColumn {
  BooleanColumn(boolean keep) {
    super(keep);
  }

  @Override
  boolean add(int row, Cell cell) {
    String text = cell.toString();
    boolean value = text.equalsIgnoreCase("true");
    if (cell.declaredString || !(value || text.equalsIgnoreCase("false"))) {
      return false;
    }
    store(row, value ? 1 : 0);
    return true;
  }

  @Override
  Field field(String name) {
    return new Field(name, Field.Type.BOOLEAN);
  }
}
