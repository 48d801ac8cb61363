// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.solve;

import java.util.Arrays;
import org.apiguardian.api.API;

/** Arithmetic on short dense vectors. */
@API(status = API.Status.INTERNAL)
public final class Vectors {
  private Vectors() {}

  public static double dot(double[] first, double[] second) {
    double sum = 0;
    for (int i = 0; i < first.length; i++) {
      sum += first[i] * second[i];
    }
    return sum;
  }

  /** Returns {@code base + factor * direction}. */
  public static double[] plus(double[] base, double factor, double[] direction) {
    double[] sum = new double[base.length];
    Arrays.setAll(sum, i -> base[i] + factor * direction[i]);
    return sum;
  }

  public static double squaredDistance(double[] first, double[] second) {
    double sum = 0;
    for (int i = 0; i < first.length; i++) {
      sum += (first[i] - second[i]) * (first[i] - second[i]);
    }
    return sum;
  }
}
