// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.aggregate;

import static dev.faqai.runtime.engine.TestPlans.DOUBLE;
import static dev.faqai.runtime.engine.TestPlans.MIXED;
import static dev.faqai.runtime.engine.TestPlans.REAL;
import static dev.faqai.runtime.engine.TestPlans.TEXT;
import static dev.faqai.runtime.engine.TestPlans.crossProduct;
import static dev.faqai.runtime.engine.TestPlans.field;
import static dev.faqai.runtime.engine.TestPlans.scalar;
import static dev.faqai.runtime.engine.TestPlans.scope;
import static dev.faqai.runtime.engine.plan.ValueType.BIGINT;
import static dev.faqai.runtime.engine.plan.ValueType.BOOLEAN;
import static dev.faqai.runtime.engine.plan.ValueType.INTEGER;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Lists;
import dev.faqai.runtime.engine.TestPlans.JoinRow;
import dev.faqai.runtime.engine.TestPlans.Table;
import dev.faqai.runtime.engine.bind.Answers;
import dev.faqai.runtime.engine.bind.Binder;
import dev.faqai.runtime.engine.bind.FreeVariables;
import dev.faqai.runtime.engine.bind.Problems;
import dev.faqai.runtime.engine.bind.Scope;
import dev.faqai.runtime.engine.plan.Scalar;
import dev.faqai.runtime.engine.plan.ValueType;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TupleDictionaryTest {
  private final Random random = new Random(1);

  @Test
  void combinationsAreNumberedAsTheyFirstComeAndReadBackUntilCleared() {
    for (List<ValueType> types :
        List.<List<ValueType>>of(
            List.of(), List.of(INTEGER), List.of(MIXED), List.of(BOOLEAN, DOUBLE, TEXT))) {
      TupleDictionary dictionary = new TupleDictionary(types);
      List<Scalar> fields = types.stream().map(type -> field(0, type)).toList();
      for (int round = 0; round < 2; round++) {
        List<List<Object>> tuples =
            crossProduct(Table.random(random, 150)).stream().map(row -> row.get(fields)).toList();
        List<List<Object>> distinct = tuples.stream().distinct().toList();
        assertThat(tuples)
            .map(tuple -> dictionary.add(tuple.toArray()))
            .isEqualTo(Lists.transform(tuples, distinct::indexOf));
        assertThat(entries(dictionary)).isEqualTo(distinct);
        dictionary.clear();
      }
    }
  }

  @Test
  void aCombinationKeepsItsNumberFromChunkToChunk() {
    List<Scalar> keys =
        List.of(
            field(0, BIGINT),
            scalar(BOOLEAN, text -> text[0].equals("t1"), field(0, TEXT)),
            field(0, REAL));
    TupleDictionary dictionary = new TupleDictionary(Lists.transform(keys, Scalar::type));
    // The later chunks have values outside the range of the first.
    for (Table table :
        List.of(
            Table.of(BIGINT, 1L, null, 2L),
            Table.random(random, 60),
            Table.of(BIGINT, Long.MIN_VALUE, 1L))) {
      Scope scope = scope(table);
      FreeVariables free = new FreeVariables(scope, 0b1, List.of());
      Answers answers =
          free.answers(
              scope.execution(),
              Problems.evaluate(new Binder(scope).everything(), free, false).next());
      int[] numbers = dictionary.addAll(scope, keys, answers);
      assertThat(Arrays.stream(numbers).mapToObj(entries(dictionary)::get))
          .hasSameSizeAs(table.rows())
          .isEqualTo(
              Arrays.stream(answers.rows(0))
                  .mapToObj(row -> new JoinRow(List.of(table), List.of(row)).get(keys))
                  .toList());
    }
    assertThat(entries(dictionary)).doesNotHaveDuplicates();
  }

  private static List<List<Object>> entries(TupleDictionary dictionary) {
    Object[][] rows = new Object[dictionary.size()][dictionary.keyCount()];
    IntStream.range(0, rows.length).forEach(entry -> dictionary.save(entry, rows[entry]));
    return Arrays.stream(rows).map(Arrays::asList).toList();
  }
}
