// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.width;

import dev.faqai.runtime.column.Variables;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** Shapes for tests. In the written form a letter is a variable, and "-" is nothing. */
final class Shapes {
  private Shapes() {}

  static Shape parse(String skeleton, String ligaments, String free) {
    return new Shape(sets(skeleton), sets(ligaments), List.of(), set(free));
  }

  static List<Long> sets(String text) {
    return text.equals("-") ? List.of() : Arrays.stream(text.split(",")).map(Shapes::set).toList();
  }

  static long set(String letters) {
    return letters.chars().filter(c -> c != '-').mapToLong(c -> 1L << (c - 'a')).sum();
  }

  static Shape cycle(int length) {
    List<Long> edges = new ArrayList<>();
    for (int i = 0; i < length; i++) {
      edges.add(1L << i | 1L << (i + 1) % length);
    }
    return new Shape(edges, List.of(), List.of(), 0);
  }

  static Shape pathWithComparedEnds(int length) {
    List<Long> edges = cycle(length + 1).skeleton();
    return new Shape(edges.subList(0, length), List.of(edges.get(length)), List.of(), 0);
  }

  static Shape sum(int terms) {
    List<Long> edges = new ArrayList<>();
    for (int i = 0; i < terms; i++) {
      edges.add(1L << i);
    }
    return new Shape(edges, List.of(Variables.union(edges)), List.of(), 0);
  }

  /** Gives each table a variable of its own, from bit 63 down. */
  static Shape withPrivateVariables(Shape shape) {
    List<Long> edges = new ArrayList<>();
    for (long edge : shape.skeleton()) {
      edges.add(edge | privateVariable(edges.size()));
    }
    return new Shape(edges, shape.ligaments(), shape.filters(), shape.free());
  }

  static long privateVariable(int table) {
    return Long.MIN_VALUE >>> table;
  }

  /** Returns small edges over the first variables, at times with filters and free variables. */
  static Shape random(Random random, int variables) {
    List<Long> skeleton = randomSets(random, variables, random.nextInt(variables + 3));
    for (int i = 0; i < variables; i++) {
      if ((Variables.union(skeleton) & 1L << i) == 0) {
        skeleton.add(1L << i);
      }
    }
    return new Shape(
        skeleton,
        randomSets(random, variables, random.nextInt(4)).stream()
            .map(set -> set | 1L << random.nextInt(variables))
            .toList(),
        randomSets(random, variables, random.nextInt(5) / 4),
        random.nextBoolean() ? 0 : random.nextInt(1 << variables));
  }

  private static List<Long> randomSets(Random random, int variables, int count) {
    List<Long> sets = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      long set = 0;
      for (int draws = 2 + random.nextInt(5) / 4; draws > 0; draws--) {
        set |= 1L << random.nextInt(variables);
      }
      sets.add(set);
    }
    return sets;
  }

  /** Returns a shape as SQL gives it: private variables, shared keys, conditions across tables. */
  static Shape randomJoin(Random random, int tables) {
    long[] edges = new long[tables];
    int keys = random.nextInt(Math.min(2 * tables, 63 - tables));
    for (int key = 0; key < keys; key++) {
      for (int uses = 2 + random.nextInt(4) / 3; uses > 0; uses--) {
        edges[random.nextInt(tables)] |= 1L << key;
      }
    }
    long free = random.nextBoolean() ? 0 : 1L << keys;
    edges[0] |= free;
    List<Long> ligaments = new ArrayList<>();
    for (int count = random.nextInt(tables); count > 0; count--) {
      long ligament = 0;
      for (int terms = 2 + random.nextInt(4) / 3; terms > 0; terms--) {
        ligament |= privateVariable(random.nextInt(tables));
      }
      ligaments.add(ligament);
    }
    Shape keyed = new Shape(Arrays.stream(edges).boxed().toList(), List.of(), List.of(), free);
    return new Shape(withPrivateVariables(keyed).skeleton(), ligaments, List.of(), free);
  }
}
