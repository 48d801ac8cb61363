// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime;

import static com.google.common.base.Preconditions.checkArgument;

import dev.faqai.runtime.column.Extent;
import dev.faqai.runtime.column.LongDictionary;
import dev.faqai.runtime.column.Tuples;
import dev.faqai.runtime.column.Variables;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Numbers the variables of a query, and the values of each. */
final class Domains {
  private final List<String> names = new ArrayList<>();
  private final List<LongDictionary> dictionaries = new ArrayList<>();

  /** Returns the codes of a factor's columns. */
  int[][] encode(InputFactor<?> factor) {
    int[][] codes = new int[factor.columns().size()][];
    for (int i = 0; i < codes.length; i++) {
      long[] column = factor.columns().get(i);
      String name = factor.variables().get(i);
      if (!names.contains(name)) {
        checkArgument(
            names.size() < Variables.LIMIT, "A query may have %s variables", Variables.LIMIT);
        Extent extent = Extent.of(column, 0, column.length);
        names.add(name);
        dictionaries.add(new LongDictionary(extent.least(), extent.greatest(), column.length));
      }
      codes[i] = Arrays.stream(column).mapToInt(dictionaries.get(variable(name))::add).toArray();
    }
    return codes;
  }

  /** Call when all factors are encoded, so that the domains are complete. */
  Tuples tuples(InputFactor<?> factor, int[][] codes) {
    Tuples tuples = Tuples.of(factor.size());
    for (int i = 0; i < codes.length; i++) {
      int variable = variable(factor.variables().get(i));
      tuples = tuples.with(variable, codes[i], dictionaries.get(variable).size());
    }
    return tuples;
  }

  int variable(String name) {
    checkArgument(names.contains(name), "Variable '%s' is in no factor; they have %s", name, names);
    return names.indexOf(name);
  }

  /** Returns the value of each code. */
  long[] values(String name) {
    LongDictionary dictionary = dictionaries.get(variable(name));
    return IntStream.range(0, dictionary.size()).mapToLong(dictionary::value).toArray();
  }
}
