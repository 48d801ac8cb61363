// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.join;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.List;
import org.apiguardian.api.API;

/**
 * A continuous function of one number that is quadratic or linear between knots.
 *
 * @param knots ascending; a knot belongs to the piece below it
 * @param pieces one more than there are knots
 */
@API(status = API.Status.INTERNAL)
public record Piecewise(double[] knots, List<Piece> pieces) {
  public static final Piecewise IDENTITY = of(new Piece(0, 1, 0));
  public static final Piecewise HALF_SQUARE = of(new Piece(0, 0, 1));

  public Piecewise {
    pieces = List.copyOf(pieces);
    checkArgument(pieces.size() == knots.length + 1, "knots separate the pieces");
  }

  private static Piecewise of(Piece only) {
    return new Piecewise(new double[0], List.of(only));
  }

  boolean isLinear() {
    return pieces.stream().allMatch(piece -> piece.curvature == 0);
  }

  Piece at(double z) {
    int piece = 0;
    for (double knot : knots) {
      piece += z > knot ? 1 : 0;
    }
    return pieces.get(piece);
  }

  /** The polynomial {@code constant + slope * z + curvature * z * z / 2}. */
  public record Piece(double constant, double slope, double curvature) {}
}
