// SPDX-License-Identifier: Apache-2.0
package dev.faqai.file.text;

import static java.util.Objects.requireNonNull;

import dev.faqai.file.source.Field;
import dev.faqai.file.source.ReadOptions;
import dev.faqai.file.source.ReadOptions.DateOrder;
import dev.faqai.file.source.ReadOptions.DecimalMark;
import dev.faqai.table.ColumnVector;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * Infers the type of one column while it stores the cells. The first value proposes a type. If a
 * later one does not fit, the whole column is text, and the file must be read again for it.
 */
final class ColumnLoader {
  private static final int SAMPLE_VALUES = 50;

  /** What a person takes for a number or a date: $12, 12 kg, (12), 12%, 31/02/2025. */
  private static final Pattern NEARLY_A_VALUE =
      Pattern.compile(
          "[-(]?\\p{Sc}? ?-?\\p{Nd}[\\p{Nd}.,\uff0e]*+(?:[-)%]| ?\\p{Sc}| %|"
              + " \\p{L}{1,3})?|\\d{1,4}([-/.])\\d\\d?\\1\\d{2,4}");

  private static final Pattern CODE = Pattern.compile("0\\d+|\\d{19,}");

  private final String name;
  private final ReadOptions options;
  private final boolean keep;
  private final boolean hasNullWords;
  private boolean decided;
  private @Nullable TypedColumn typed;
  private @Nullable StringColumn text;
  private boolean declaredStrings;

  /** The first cell that fitted no type, which made the column text. */
  private String oddValue = "";

  private long oddLine;

  ColumnLoader(String name, ReadOptions options, boolean keep) {
    this(name, options, keep, options.textColumns().stream().anyMatch(name::equalsIgnoreCase));
  }

  private ColumnLoader(String name, ReadOptions options, boolean keep, boolean isText) {
    this.name = name;
    this.options = options;
    this.keep = keep;
    this.decided = isText;
    this.hasNullWords = !options.nulls().isEmpty();
    this.text = keep ? new StringColumn() : null;
  }

  /** Returns whether the text is a number, a date, a time or a Boolean. */
  static boolean isValue(String text) {
    Cell cell = Cell.of(text);
    return cell.length() > 0
        && new ColumnLoader("", ReadOptions.DETECT, false).propose(0, cell) != null;
  }

  /** Returns a loader for another pass, which starts from what this one has found. */
  ColumnLoader again(boolean keepValues) {
    DecimalMark mark = typed instanceof NumberColumn numbers ? numbers.mark.settled() : null;
    DateOrder order = typed instanceof DateColumn dates ? dates.order.settled() : null;
    ReadOptions settled =
        new ReadOptions(null, null, true, null, null, mark, order, options.nulls(), List.of());
    ColumnLoader next = new ColumnLoader(name, settled, keepValues, typed == null);
    next.oddValue = oddValue;
    next.oddLine = oddLine;
    return next;
  }

  void add(int row, Cell cell) {
    if (hasNullWords && options.nulls().contains(cell.toString())) {
      return;
    }
    if (typed != null) {
      if ((cell.length() == 0 || !typed.add(row, cell)) && !isMissing(cell)) {
        typed = null;
        noteOdd(cell);
      }
      return;
    }
    if (!decided && !isMissing(cell)) {
      decided = true;
      typed = propose(row, cell);
      if (typed != null) {
        text = null;
        return;
      }
      noteOdd(cell);
    }
    if (text != null) {
      declaredStrings |= cell.declaredString;
      text.add(row, cell);
    }
  }

  private @Nullable TypedColumn propose(int row, Cell cell) {
    for (TypedColumn candidate :
        List.of(
            new NumberColumn(keep, options.decimal()),
            new DateColumn(keep, options.dateOrder()),
            new TimeColumn(keep),
            new BooleanColumn(keep))) {
      if (candidate.add(row, cell)) {
        return candidate;
      }
    }
    return null;
  }

  private boolean isMissing(Cell cell) {
    return cell.length() == 0
        || (!hasNullWords && MissingValues.isMissingAmongValues(cell.toString()));
  }

  private void noteOdd(Cell cell) {
    oddValue = cell.toString();
    oddLine = cell.line;
  }

  String name() {
    return name;
  }

  Field field() {
    return typed == null ? new Field(name, Field.Type.VARCHAR) : typed.field(name);
  }

  /** Returns the column's values so far, or null if it is text. */
  @Nullable TypedColumn typed() {
    return typed;
  }

  /** Returns whether {@link #build} has every cell. */
  boolean hasValues() {
    return keep && (typed != null || text != null);
  }

  /** Builds the column, and tells of any reading that the user may not expect. */
  ColumnVector build(int rowCount, Consumer<String> notes) {
    if (typed != null) {
      ColumnVector values = typed.build(rowCount);
      if (typed instanceof NumberColumn && SerialDates.suspected(name, values)) {
        notes.accept(
            "column \""
                + name
                + "\" is read as numbers, which look like a spreadsheet's dates. If they are,"
                + " format them as dates and export again.");
      }
      return values;
    }
    StringColumn strings = requireNonNull(text);
    if (oddLine > 0 && !CODE.matcher(oddValue).matches() && mostlyValues(strings.distinct())) {
      boolean quoted = declaredStrings && isValue(oddValue);
      String remedy =
          quoted
              ? " as a string. CAST it to compute with it."
              : ". Correct that, name it with --null, or accept it with --text.";
      String cause = "line " + oddLine + " holds " + Cell.excerpt(oddValue);
      notes.accept("column \"" + name + "\" is text, because " + cause + remedy);
    }
    Set<String> nullWords =
        hasNullWords || declaredStrings ? Set.of() : MissingValues.amongText(strings.distinct());
    if (!nullWords.isEmpty()) {
      notes.accept(
          "in the text column \""
              + name
              + "\", "
              + String.join(" and ", nullWords)
              + " is read as NULL. To keep it, use --null ''.");
    }
    return strings.build(rowCount, nullWords);
  }

  private static boolean mostlyValues(List<String> distinct) {
    List<String> sample = distinct.subList(0, Math.min(SAMPLE_VALUES, distinct.size()));
    long values =
        sample.stream()
            .filter(text -> NEARLY_A_VALUE.matcher(text).matches() || isValue(text))
            .count();
    return 2 * values >= sample.size();
  }
}
