// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.exec;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Splitter;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.apiguardian.api.API;

/**
 * The thresholds between kernels, batches and threads. Tests lower them to reach, on a few rows,
 * the code that otherwise needs millions.
 *
 * @param batchRows the most tuples of a joined bag held at once; memory may lower it
 * @param parallelRows the fewest rows for which waking another thread pays
 * @param bruteForcePairs the most pairs that are tested directly rather than sorted or split
 * @param kdTreeDimensions the fewest dimensions for which a kd-tree beats divide and conquer
 * @param chunkRows the most rows of an input in one chunk, and the most groups kept before they
 *     spill; memory may lower it
 * @param splitFactor how many times larger than the inputs the best single decomposition must be
 *     before splitting by degree is tried
 */
@API(status = API.Status.INTERNAL)
public record Tuning(
    int batchRows,
    int parallelRows,
    int bruteForcePairs,
    int kdTreeDimensions,
    int chunkRows,
    int splitFactor)
    implements Serializable {
  public static final Tuning DEFAULT = new Tuning(1 << 24, 1 << 14, 512, 6, 1 << 26, 16);

  public Tuning {
    checkArgument(batchRows > 0 && parallelRows > 0 && chunkRows > 0, "row thresholds start at 1");
  }

  /** Parses {@code name:value,...}; what is not named keeps its default. */
  public static Tuning parse(String text) {
    Map<String, Integer> given = new HashMap<>();
    Splitter.on(',')
        .trimResults()
        .omitEmptyStrings()
        .withKeyValueSeparator(':')
        .split(text)
        .forEach((name, value) -> given.put(name, Integer.valueOf(value)));
    Tuning tuning =
        new Tuning(
            take(given, "batchRows", DEFAULT.batchRows),
            take(given, "parallelRows", DEFAULT.parallelRows),
            take(given, "bruteForcePairs", DEFAULT.bruteForcePairs),
            take(given, "kdTreeDimensions", DEFAULT.kdTreeDimensions),
            take(given, "chunkRows", DEFAULT.chunkRows),
            take(given, "splitFactor", DEFAULT.splitFactor));
    checkArgument(given.isEmpty(), "unknown thresholds %s", given.keySet());
    return tuning;
  }

  private static int take(Map<String, Integer> given, String name, int otherwise) {
    return Objects.requireNonNullElse(given.remove(name), otherwise);
  }
}
