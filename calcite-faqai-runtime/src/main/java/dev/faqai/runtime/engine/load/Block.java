// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.load;

import com.google.common.math.LongMath;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.apiguardian.api.API;

/**
 * Rows that are kept somewhere, and can be fetched any number of times.
 *
 * @param bytes what they take of the heap when fetched
 */
@API(status = API.Status.INTERNAL)
public record Block(int rows, long bytes, Supplier<Chunk> reader) {
  public static Block of(Chunk chunk) {
    return new Block(chunk.size(), chunk.bytes(), () -> chunk);
  }

  public Chunk fetch() {
    return reader.get();
  }

  Block project(List<Integer> fields) {
    return new Block(rows, bytes, () -> fetch().project(fields));
  }

  /** Cuts and joins consecutive blocks into few that keep within a size, as far as one row does. */
  public static List<Block> pack(List<Block> blocks, Size size) {
    List<Block> packed = new ArrayList<>();
    List<Block> run = new ArrayList<>();
    long rows = 0;
    long bytes = 0;
    for (Block whole : blocks) {
      for (Block block : whole.cut(size.blocksFor(whole.rows, whole.bytes))) {
        if (rows > 0 && size.blocksFor(rows + block.rows, bytes + block.bytes) > 1) {
          packed.add(concat(run));
          run = new ArrayList<>();
          rows = 0;
          bytes = 0;
        }
        run.add(block);
        rows += block.rows;
        bytes += block.bytes;
      }
    }
    if (!run.isEmpty()) {
      packed.add(concat(run));
    }
    return packed;
  }

  private List<Block> cut(long count) {
    List<Block> slices = new ArrayList<>();
    for (long i = 0; i < count; i++) {
      int from = (int) (rows * i / count);
      int to = (int) (rows * (i + 1) / count);
      slices.add(
          count == 1 ? this : new Block(to - from, bytes / count, () -> fetch().slice(from, to)));
    }
    return slices;
  }

  private static Block concat(List<Block> blocks) {
    return new Block(
        blocks.stream().mapToInt(Block::rows).sum(),
        blocks.stream().mapToLong(Block::bytes).sum(),
        () -> Chunk.concat(blocks.stream().map(Block::fetch).toList()));
  }

  /**
   * A limit on blocks.
   *
   * @param maxBytes for the values, and {@code workBytesPerRow} besides
   */
  public record Size(int maxRows, long maxBytes, long workBytesPerRow) {
    /** Returns how many blocks some rows need: at least one, and otherwise at most one a row. */
    public long blocksFor(long rows, long bytes) {
      long byRows = LongMath.divide(rows, maxRows, RoundingMode.CEILING);
      long byBytes =
          LongMath.divide(
              bytes + rows * workBytesPerRow, Math.max(1, maxBytes), RoundingMode.CEILING);
      return Math.max(1, Math.min(rows, Math.max(byRows, byBytes)));
    }

    public long blocksFor(List<Block> blocks) {
      return blocksFor(
          blocks.stream().mapToLong(Block::rows).sum(),
          blocks.stream().mapToLong(Block::bytes).sum());
    }

    /** A size of which several fill this one evenly. */
    public Size divide(int divisor) {
      return new Size(Math.max(1, maxRows / divisor), maxBytes / divisor, workBytesPerRow);
    }
  }
}
