// SPDX-License-Identifier: Apache-2.0
package dev.faqai.file.source;

import com.google.common.base.CharMatcher;
import java.text.Normalizer;
import java.util.Set;
import java.util.TreeSet;
import org.apiguardian.api.API;

/** Turns the names in a file into names that SQL, which ignores case, can tell apart. */
@API(status = API.Status.INTERNAL)
public final class ColumnNames {
  private final Set<String> taken = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);

  /** Removes the differences between names that a reader cannot see. */
  public static String tidy(String name) {
    String spaced = CharMatcher.whitespace().trimAndCollapseFrom(name, ' ');
    return Normalizer.normalize(spaced, Normalizer.Form.NFC);
  }

  /** Names the next column: column3 if the third has no name, price_2 for a second price. */
  public String next(String written) {
    String tidy = tidy(written);
    String base = tidy.isEmpty() ? "column" + (taken.size() + 1) : tidy;
    String name = base;
    for (int copy = 2; !taken.add(name); copy++) {
      name = base + "_" + copy;
    }
    return name;
  }
}
