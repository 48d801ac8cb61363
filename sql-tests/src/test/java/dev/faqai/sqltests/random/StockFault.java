// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.random;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The wrong answers of stock Calcite that generated queries can meet. One excuses a difference only
 * while docs/semantics.md lists it.
 */
enum StockFault {
  EMPTY_GROUPING_SET("The empty grouping set", "(?s)(ROLLUP|CUBE|GROUPING SETS).*no rows"),
  LATERAL_AGGREGATE("A LATERAL aggregate", "LATERAL"),
  UNMATCHED_DUPLICATES("duplicate unmatched rows", "joinType=\\[(right|full)\\]"),
  /** A nested loop loses them even without trimming, if its right side has one field. */
  UNMATCHED_VALUES("duplicate unmatched rows", "NestedLoopJoin\\(.*joinType=\\[(right|full)\\]"),
  COALESCE_IN_CONDITION("`COALESCE(a.x, 1) < b.y`", "(ON|WHERE) .*COALESCE"),
  NULLS_OF_IN("IN or NOT IN with NULLs", "(?s)topDown.* (IN|ANY|ALL) \\(SELECT"),
  CORRELATED_ROW_OR_CONDITION(
      "that correlates a subquery", "\\(SELECT .*(\\) [<>]=? \\(|OVERLAPS|CONTAINS|\\) IS )"),
  NULL_SAFE_KEYS_OF_TWO_CLASSES("`IS NOT DISTINCT FROM`", "(?s)IS NOT DISTINCT FROM.*OBJECTS"),
  KEYS_OF_TWO_SCALES(
      "Join keys 1.1 and 1.10",
      "(?s)(price\\)? = (ABS\\()?\\w+\\.fine|fine\\)? = (ABS\\()?\\w+\\.price).*OBJECTS"),
  CHAINED_MERGE_JOINS("merge joins", "(?s)MergeJoin.*MergeJoin");

  private static final String MANUAL = manual();

  private final String wordsInManual;
  private final Pattern sign;

  StockFault(String wordsInManual, String sign) {
    this.wordsInManual = wordsInManual;
    this.sign = Pattern.compile(sign);
  }

  /**
   * Returns a fault that a run can have met.
   *
   * @param run its properties, its SQL, and stock's plan and rows
   * @param isRightAsWritten whether stock is right when it neither trims fields nor reduces filters
   */
  static Optional<StockFault> find(String run, boolean isRightAsWritten) {
    return Stream.of(values())
        .filter(fault -> MANUAL.contains(fault.wordsInManual) && fault.sign.matcher(run).find())
        .filter(fault -> isRightAsWritten || !fault.comesFromTrimmingOrReducing())
        .findFirst();
  }

  private boolean comesFromTrimmingOrReducing() {
    return this == UNMATCHED_DUPLICATES || this == COALESCE_IN_CONDITION;
  }

  private static String manual() {
    try {
      return Files.readString(Path.of("..", "docs", "semantics.md"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
