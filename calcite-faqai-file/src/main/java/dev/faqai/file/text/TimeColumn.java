// SPDX-License-Identifier: Apache-2.0
package dev.faqai.file.text;

import dev.faqai.file.source.Field;

/** Times of day without a date. */
final class TimeColumn extends TypedColumn {
  private boolean hasMillis;

  TimeColumn(boolean keep) {
    super(keep);
  }

  @Override
  boolean add(int row, Cell cell) {
    TimeOfDay time = TimeOfDay.parse(cell.toString());
    // What looks like an offset here is more often a range, as in 09:00-17:00.
    if (time == null || time.offsetMillis() != 0) {
      return false;
    }
    hasMillis |= time.millis() % 1000 != 0;
    store(row, time.millis());
    return true;
  }

  @Override
  Field field(String name) {
    return new Field(name, Field.Type.TIME, hasMillis ? 3 : 0, 0);
  }
}
