// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.load;

import com.google.common.math.IntMath;
import dev.faqai.runtime.column.Groups;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/** Rows dealt out to numbered partitions in a file, as in a Grace hash join. */
@API(status = API.Status.INTERNAL)
public final class Partitions {
  /** How many partitions are written at a time, if the rows at hand are few. */
  public static final int FAN_OUT = 32;

  /** With more rows at hand, there are as many partitions as get this many each. */
  private static final int PIECE_ROWS = 128;

  /** The partition of a row that may go to any; such rows are spread over all but the last. */
  public static final int ANYWHERE = -1;

  private final SpillFile file;
  private final List<List<Block>> partitions;

  public Partitions(SpillFile file, int count) {
    this.file = file;
    partitions = Stream.<List<Block>>generate(ArrayList::new).limit(count).toList();
  }

  /**
   * Deals blocks out to any number of partitions, in as many passes as that takes.
   *
   * @param batch how much to hold at a time
   * @param partitionOf gives the partition of each row of a chunk, perhaps more than once
   */
  public static List<List<Block>> deal(
      SpillFile file,
      List<Block> blocks,
      int count,
      Block.Size batch,
      Function<Chunk, int[]> partitionOf) {
    List<Block> batches = Block.pack(blocks, batch);
    int fanOut =
        batches.stream().mapToInt(block -> block.rows() / PIECE_ROWS).reduce(FAN_OUT, Math::max);
    int width = IntMath.divide(count, fanOut, RoundingMode.CEILING);
    Partitions ranges = new Partitions(file, IntMath.divide(count, width, RoundingMode.CEILING));
    int turn = 0;
    for (Block block : batches) {
      Chunk chunk = block.fetch();
      int[] parts = partitionOf.apply(chunk);
      for (int row = 0; row < parts.length; row++) {
        turn = parts[row] == ANYWHERE ? (turn + 1) % Math.max(1, count - 1) : turn;
        parts[row] = (parts[row] == ANYWHERE ? turn : parts[row]) / width;
      }
      ranges.add(chunk, parts);
    }
    if (width == 1) {
      return ranges.all();
    }
    List<List<Block>> dealt = new ArrayList<>();
    for (List<Block> range : ranges.all()) {
      int first = dealt.size();
      int length = Math.min(width, count - first);
      Function<Chunk, int[]> withinRange =
          chunk ->
              Arrays.stream(partitionOf.apply(chunk))
                  .map(part -> part == ANYWHERE ? part : part - first)
                  .toArray();
      dealt.addAll(deal(file, range, length, batch, withinRange));
    }
    return dealt;
  }

  /** Writes each row of a chunk to its partition. */
  public void add(Chunk chunk, int[] partitionOfRow) {
    Groups dealt = Groups.of(partitionOfRow, chunk.size(), partitions.size());
    for (int part = 0; part < partitions.size(); part++) {
      int[] rows = Arrays.copyOfRange(dealt.rows(), dealt.starts()[part], dealt.starts()[part + 1]);
      if (rows.length > 0) {
        partitions.get(part).add(file.write(chunk.select(rows)));
      }
    }
  }

  /** The blocks of each partition. */
  public List<List<Block>> all() {
    return partitions;
  }
}
