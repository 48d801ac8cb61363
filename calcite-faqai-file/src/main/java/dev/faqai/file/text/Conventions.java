// SPDX-License-Identifier: Apache-2.0
package dev.faqai.file.text;

import dev.faqai.file.source.FileException;
import dev.faqai.file.source.ReadOptions.DateOrder;
import dev.faqai.file.source.ReadOptions.DecimalMark;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * Settles what 03/04/2025 and 1.234 mean in a column whose own cells do not show it: a file keeps
 * to one convention, so its other columns may. What stays open is an error, never a guess.
 */
final class Conventions {
  private Conventions() {}

  static void settle(List<ColumnLoader> columns, char delimiter) {
    List<Convention<DecimalMark>> marks = new ArrayList<>();
    List<Convention<DateOrder>> orders = new ArrayList<>();
    for (ColumnLoader column : columns) {
      if (column.typed() instanceof NumberColumn numbers) {
        marks.add(numbers.mark);
      } else if (column.typed() instanceof DateColumn dates) {
        orders.add(dates.order);
      }
    }
    DateOrder usualOrder = unanimous(orders);
    orders.forEach(order -> order.prefer(usualOrder));
    DecimalMark usualMark = unanimous(marks);
    for (Convention<DecimalMark> mark : marks) {
      // Points group thousands only where commas are decimal, and such files use semicolons.
      boolean plainPoint =
          mark.example().contains(".")
              && (delimiter == ',' || (delimiter != ';' && usualMark == null));
      mark.prefer(plainPoint ? DecimalMark.POINT : usualMark);
    }
  }

  private static <E extends Enum<E>> @Nullable E unanimous(List<Convention<E>> columns) {
    List<E> shown =
        columns.stream().map(Convention::settled).filter(Objects::nonNull).distinct().toList();
    return shown.size() == 1 ? shown.get(0) : null;
  }

  /** Returns whether the column's values, and perhaps its type, come from a wrong convention. */
  static boolean wasMisjudged(ColumnLoader column) {
    return (column.typed() instanceof NumberColumn numbers && numbers.mark.wasMisjudged())
        || (column.typed() instanceof DateColumn dates && dates.order.wasMisjudged());
  }

  /** Returns the error that reading the column must raise, or null if its meaning is clear. */
  static @Nullable FileException ambiguity(Path file, ColumnLoader column) {
    if (column.typed() instanceof NumberColumn numbers && numbers.mark.isAmbiguous()) {
      return ambiguity(file, column, numbers.mark, "a fraction or thousands", "--decimal");
    }
    if (column.typed() instanceof DateColumn dates && dates.order.isAmbiguous()) {
      return ambiguity(file, column, dates.order, "more than one date", "--date-order");
    }
    return null;
  }

  private static FileException ambiguity(
      Path file, ColumnLoader column, Convention<?> convention, String readings, String flag) {
    String remedies =
        convention.possible().stream()
            .map(choice -> flag + " " + choice.name().toLowerCase(Locale.ROOT))
            .collect(Collectors.joining(" or "));
    String problem =
        "%s in column \"%s\" is ambiguous: it can be %s, and no other row tells which. Use %s."
            .formatted(Cell.excerpt(convention.example()), column.name(), readings, remedies);
    return new FileException(file, convention.exampleLine(), problem);
  }
}
