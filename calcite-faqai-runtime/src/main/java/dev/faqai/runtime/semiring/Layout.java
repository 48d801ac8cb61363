// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.semiring;

import java.util.ArrayList;
import java.util.List;
import org.apiguardian.api.API;

/** Where each lane lies in a row of {@link Weights}. Lanes that add alike lie together. */
@API(status = API.Status.INTERNAL)
public final class Layout {
  /** One Boolean lane. */
  public static final Layout EXISTENCE = new Layout(List.of(Lane.of(Lane.Kind.OR)));

  /** A guess at a reference and the small object behind it. */
  private static final int BOXED_BYTES = 48;

  private final List<Lane> lanes;
  final int[] offsets;
  final int stride;
  final int sumEnd;
  final int floatEnd;
  final int minEnd;
  final int orEnd;
  final int xorEnd;
  final int[] wideWidths;
  final List<Semiring<Object>> semirings = new ArrayList<>();
  final long[] zero;
  final long[] one;

  public Layout(List<Lane> lanes) {
    this.lanes = List.copyOf(lanes);
    offsets = new int[lanes.size()];
    stride = lanes.stream().mapToInt(Lane::width).sum();
    zero = new long[stride];
    one = new long[stride];
    sumEnd = place(Lane.Kind.SUM, 0);
    floatEnd = place(Lane.Kind.FLOAT_SUM, sumEnd);
    minEnd = place(Lane.Kind.FLOAT_MIN_PLUS, place(Lane.Kind.MIN_PLUS, floatEnd));
    orEnd = place(Lane.Kind.OR, minEnd);
    xorEnd = place(Lane.Kind.XOR, orEnd);
    place(Lane.Kind.WIDE_SUM, xorEnd);
    wideWidths =
        lanes.stream()
            .filter(lane -> lane.kind() == Lane.Kind.WIDE_SUM)
            .mapToInt(Lane::width)
            .toArray();
    for (int i = 0; i < offsets.length; i++) {
      Semiring<Object> semiring = lanes.get(i).semiring();
      if (semiring != null) {
        offsets[i] = semirings.size();
        semirings.add(semiring);
      }
    }
  }

  private int place(Lane.Kind kind, int start) {
    int cell = start;
    for (int i = 0; i < offsets.length; i++) {
      Lane lane = lanes.get(i);
      if (lane.kind() == kind) {
        offsets[i] = cell;
        zero[cell] = lane.zeroCell();
        one[cell] = lane.oneCell();
        cell += lane.width();
      }
    }
    return cell;
  }

  public List<Lane> lanes() {
    return lanes;
  }

  /** Whether a sum can be undone exactly, which floating sums and minima cannot. */
  public boolean isInvertible() {
    return sumEnd == orEnd && semirings.isEmpty();
  }

  public boolean isIdempotent() {
    return lanes.stream().allMatch(Lane::isIdempotent);
  }

  /** Whether no regrouping of the terms changes a bit of the result. */
  public boolean isExact() {
    return sumEnd == floatEnd && semirings.isEmpty();
  }

  public long bytesPerRow() {
    return (long) Long.BYTES * stride + (long) BOXED_BYTES * semirings.size();
  }
}
