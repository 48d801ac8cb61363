// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.width;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.primitives.Longs;
import dev.faqai.runtime.column.Variables;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DecompositionsTest {
  @ParameterizedTest
  @CsvSource({"4,2", "5,5", "6,14", "7,42", "8,132"})
  void cyclesAndPathsWithComparedEndsHaveCatalanMany(int variables, int count) {
    assertThat(checked(Shapes.cycle(variables))).hasSize(count);
    assertThat(checked(Shapes.withPrivateVariables(Shapes.cycle(variables)))).hasSize(count);
    if (variables <= 6) {
      assertThat(checked(Shapes.pathWithComparedEnds(variables - 1))).hasSize(count);
    }
  }

  @ParameterizedTest
  @CsvSource({"3,3", "4,7", "5,15", "6,31"})
  void sumsHaveOneForEachBipartition(int terms, int count) {
    assertThat(checked(Shapes.sum(terms))).hasSize(count);
  }

  @Test
  void keepsAnAllFreeRootInsideItsChild() {
    assertThat(checked(Shapes.parse("ab,cd", "bd", "a")))
        .containsExactly(new Decomposition(Shapes.sets("a,ab,cd"), List.of(-1, 0, 1)));
  }

  @Test
  void noVariablesGiveOneEmptyBag() {
    assertThat(checked(new Shape(List.of(0L, 0L), List.of(0L), List.of(0L), 0)))
        .containsExactly(new Decomposition(List.of(0L), List.of(-1)));
  }

  @Test
  void rejectsAVariableInNoTable() {
    assertThatThrownBy(() -> Shapes.parse("ab", "ac", "-")).hasMessageContaining("Variable 2");
  }

  @Test
  void equalShapesShareOneResult() {
    assertThat(Decompositions.of(Shapes.cycle(5))).isSameAs(Decompositions.of(Shapes.cycle(5)));
  }

  @Test
  void equalsAnUnprunedSearch() {
    for (int seed = 0; seed < 600; seed++) {
      Shape shape = Shapes.random(new Random(seed), 2 + seed % 5);
      List<Set<Long>> actual = checked(shape).stream().map(d -> maximal(d.bags())).toList();
      assertThat(Decompositions.of(shape).complete()).isTrue();
      assertThat(actual)
          .as("seed %d: %s", seed, shape)
          .containsExactlyInAnyOrderElementsOf(
              allBelow(shape, 0, shape.variables(), new HashMap<>()));
    }
  }

  @Test
  void fallbackIsValid() {
    for (int seed = 0; seed < 300; seed++) {
      Shape shape = Shapes.random(new Random(seed), 2 + seed % 9);
      Decompositions.search(shape, 0).all().forEach(d -> assertValid(shape, d));
    }
    for (int seed = 0; seed < 30; seed++) {
      checked(Shapes.randomJoin(new Random(seed), seed % 5 == 0 ? 40 : 12));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {11, 12, 39, 64})
  void fallbackHalvesALongSum(int terms) {
    Shape shape = Shapes.sum(terms);
    assertThat(Decompositions.of(shape).complete()).isFalse();
    assertThat(width(shape, checked(shape).get(0))).isEqualTo(Fraction.of((terms + 1) / 2));
  }

  @Test
  void fallbackKeepsALongCycleNarrow() {
    Shape shape = Shapes.withPrivateVariables(Shapes.cycle(30));
    assertThat(width(shape, checked(shape).get(0))).isEqualTo(Fraction.of(2));
  }

  @Test
  void snowflakesOfFortyTablesHaveWidthOne() {
    for (int seed = 0; seed < 60; seed++) {
      Random random = new Random(seed);
      List<Long> edges = new ArrayList<>(List.of(Shapes.privateVariable(0) | 1));
      List<Long> ligaments = new ArrayList<>();
      for (int table = 1; table < 40; table++) {
        int parent = seed % 3 == 0 ? table - 1 : seed % 3 == 1 ? 0 : random.nextInt(table);
        long key = random.nextBoolean() ? 1L << (1 + parent % 23) : 0;
        if ((key & Variables.union(edges) & ~edges.get(parent)) != 0) {
          key = 0;
        }
        edges.set(parent, edges.get(parent) | key);
        edges.add(Shapes.privateVariable(table) | key);
        if (random.nextInt(4) > 0) {
          ligaments.add(Shapes.privateVariable(table) | Shapes.privateVariable(parent));
        }
      }
      Collections.shuffle(edges, random);
      Shape shape = new Shape(edges, ligaments, List.of(), seed % 2);
      assertThat(Decompositions.of(shape).complete()).isTrue();
      assertThat(checked(shape)).hasSize(1);
      assertThat(width(shape, checked(shape).get(0))).isEqualTo(Fraction.of(1));
    }
  }

  private static List<Decomposition> checked(Shape shape) {
    List<Decomposition> all = Decompositions.of(shape).all();
    all.forEach(decomposition -> assertValid(shape, decomposition));
    assertThat(all.stream().map(d -> width(shape, d)).toList()).isNotEmpty().isSorted();
    return all;
  }

  private static Fraction width(Shape shape, Decomposition decomposition) {
    return Collections.max(
        decomposition.bags().stream().map(bag -> EdgeCovers.number(shape, bag)).toList());
  }

  private static void assertValid(Shape shape, Decomposition decomposition) {
    long[] bags = Longs.toArray(decomposition.bags());
    long[] pairs = new long[bags.length];
    long seen = 0;
    long seenInFreePart = 0;
    boolean valid = true;
    for (int i = 0; i < bags.length; i++) {
      long parent = i == 0 ? 0 : bags[decomposition.parents().get(i)];
      pairs[i] = bags[i] | parent;
      valid &= Variables.covers(parent, bags[i] & seen);
      seen |= bags[i];
      boolean allFree = shape.free() != 0 && Variables.covers(shape.free(), bags[i]);
      if (allFree) {
        valid &= Variables.covers(shape.free(), parent);
        seenInFreePart |= bags[i];
      }
      for (int j = 0; j < bags.length; j++) {
        boolean excused = allFree && !Variables.covers(shape.free(), bags[j]);
        valid &= i == j || excused || !Variables.covers(bags[j], bags[i]);
      }
    }
    valid &= seen == shape.variables() && seenInFreePart == shape.free();
    valid &= Families.refines(Longs.toArray(shape.skeleton()), bags);
    valid &= Families.refines(Longs.toArray(shape.filters()), bags);
    valid &= Families.refines(Longs.toArray(shape.ligaments()), pairs);
    assertThat(valid).as("%s of %s", decomposition, shape).isTrue();
  }

  /** Tries every child bag with every set of variables below it, straight from the definition. */
  private static Set<Set<Long>> allBelow(
      Shape shape, long parent, long left, Map<List<Long>, Set<Set<Long>>> memo) {
    if (left == 0) {
      return Set.of(Set.of());
    }
    Set<Set<Long>> known = memo.get(List.of(parent, left));
    if (known != null) {
      return known;
    }
    Set<Set<Long>> found = new HashSet<>();
    for (long part = left; part != 0; part = (part - 1) & left) {
      if ((part & Long.lowestOneBit(left)) == 0) {
        continue;
      }
      for (long bag = parent | part; bag != 0; bag = (bag - 1) & (parent | part)) {
        if ((bag & part) != 0 && canStart(shape, parent, part, bag)) {
          for (Set<Long> lower : allBelow(shape, bag, part & ~bag, memo)) {
            for (Set<Long> beside : allBelow(shape, parent, left & ~part, memo)) {
              List<Long> bags = new ArrayList<>(lower);
              bags.addAll(beside);
              bags.add(bag);
              found.add(maximal(bags));
            }
          }
        }
      }
    }
    for (Set<Long> bags : List.copyOf(found)) {
      if (found.contains(bags)) {
        long[] small = Longs.toArray(bags);
        found.removeIf(
            other -> !other.equals(bags) && Families.refines(small, Longs.toArray(other)));
      }
    }
    memo.put(List.of(parent, left), found);
    return found;
  }

  private static boolean canStart(Shape shape, long parent, long part, long bag) {
    return ((part & shape.free()) == 0 || Variables.covers(shape.free(), bag | parent))
        && Stream.concat(shape.skeleton().stream(), shape.filters().stream())
            .allMatch(edge -> (edge & part) == 0 || Variables.covers(bag | part, edge))
        && shape.ligaments().stream()
            .allMatch(
                edge ->
                    (edge & part) == 0
                        || Variables.covers(bag | part, edge)
                        || Variables.covers(bag | parent, edge));
  }

  private static Set<Long> maximal(List<Long> bags) {
    return bags.stream()
        .filter(bag -> bags.stream().allMatch(b -> b.equals(bag) || !Variables.covers(b, bag)))
        .collect(Collectors.toSet());
  }
}
