// SPDX-License-Identifier: Apache-2.0
package dev.faqai.file.text;

import dev.faqai.file.source.LongList;
import dev.faqai.table.ColumnVector;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Collects text as codes into a dictionary, allocating only for a value not seen before. */
final class StringColumn {
  /** Codes are stored plus one, so that a skipped row and an empty slot are both zero. */
  private final LongList codes = new LongList();

  private final List<String> distinct = new ArrayList<>();

  /** An open-addressing table, at most half full, of a hash above a code. */
  private long[] slots = new long[16];

  void add(int row, Cell cell) {
    int hash = 0;
    for (int i = cell.textStart; i < cell.textEnd; i++) {
      hash = (hash + cell.chars[i]) * 0x9e3779b1;
      hash ^= hash >>> 15;
    }
    int slot = hash & (slots.length - 1);
    for (long entry = slots[slot]; entry != 0; entry = slots[slot]) {
      int code = (int) entry;
      if ((int) (entry >> 32) == hash && holds(distinct.get(code - 1), cell)) {
        codes.put(row, code);
        return;
      }
      slot = (slot + 1) & (slots.length - 1);
    }
    distinct.add(new String(cell.chars, cell.textStart, cell.textEnd - cell.textStart));
    slots[slot] = (long) hash << 32 | distinct.size();
    codes.put(row, distinct.size());
    if (2 * distinct.size() > slots.length) {
      grow();
    }
  }

  private static boolean holds(String text, Cell cell) {
    if (text.length() != cell.textEnd - cell.textStart) {
      return false;
    }
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) != cell.chars[cell.textStart + i]) {
        return false;
      }
    }
    return true;
  }

  private void grow() {
    long[] old = slots;
    slots = new long[2 * old.length];
    for (long entry : old) {
      if (entry != 0) {
        int slot = (int) (entry >> 32) & (slots.length - 1);
        while (slots[slot] != 0) {
          slot = (slot + 1) & (slots.length - 1);
        }
        slots[slot] = entry;
      }
    }
  }

  /** Returns the different values, in the order in which they first occur. */
  List<String> distinct() {
    return Collections.unmodifiableList(distinct);
  }

  /** Builds the column, with NULL for the given words and with accents in composed form. */
  ColumnVector build(int rowCount, Set<String> nullWords) {
    boolean composed =
        distinct.stream().allMatch(text -> Normalizer.isNormalized(text, Normalizer.Form.NFC));
    List<String> dictionary = new ArrayList<>();
    Map<String, Integer> merged = new HashMap<>();
    int[] finalCodes = new int[distinct.size() + 1];
    finalCodes[0] = -1;
    for (int i = 0; i < distinct.size(); i++) {
      String text =
          composed ? distinct.get(i) : Normalizer.normalize(distinct.get(i), Normalizer.Form.NFC);
      int code =
          nullWords.contains(text)
              ? -1
              : composed
                  ? dictionary.size()
                  : merged.computeIfAbsent(text, unused -> dictionary.size());
      if (code == dictionary.size()) {
        dictionary.add(text);
      }
      finalCodes[i + 1] = code;
    }
    int[] result = new int[rowCount];
    Arrays.setAll(result, row -> finalCodes[(int) codes.get(row)]);
    return new ColumnVector.Strings(result, dictionary.toArray(String[]::new));
  }
}
