// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.exec;

import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import org.apiguardian.api.API;

/** The work that a run has done so far. Unlike a time, it does not depend on the machine's load. */
public final class WorkCounters {
  private final LongAdder parts = new LongAdder();
  private final LongAdder tuplesTouched = new LongAdder();
  private final LongAdder listedRows = new LongAdder();
  private final AtomicLong largestBag = new AtomicLong();
  private final Map<String, Long> kernels = new ConcurrentHashMap<>();

  WorkCounters() {}

  /** How many disjoint parts were evaluated, each on a decomposition of its own. */
  public long parts() {
    return parts.sum();
  }

  /** The most tuples that any bag had. */
  public long largestBag() {
    return largestBag.get();
  }

  /** The tuples that joins produced, plus the points and probes that range searches read. */
  public long tuplesTouched() {
    return tuplesTouched.sum();
  }

  /** The rows and pairs that were visited one by one, whether or not they matched. */
  @API(status = API.Status.INTERNAL)
  public long listedRows() {
    return listedRows.sum();
  }

  @API(status = API.Status.INTERNAL)
  public void countListed(long rows) {
    listedRows.add(rows);
  }

  /** How often each kernel ran, by a name meant for people. */
  @API(status = API.Status.INTERNAL)
  public Map<String, Long> kernels() {
    return new TreeMap<>(kernels);
  }

  @API(status = API.Status.INTERNAL)
  public void countPart() {
    parts.increment();
  }

  @API(status = API.Status.INTERNAL)
  public void countBag(long tuples) {
    largestBag.accumulateAndGet(tuples, Math::max);
  }

  @API(status = API.Status.INTERNAL)
  public void countTuples(long tuples) {
    tuplesTouched.add(tuples);
  }

  @API(status = API.Status.INTERNAL)
  public void countKernel(String name) {
    kernels.merge(name, 1L, Long::sum);
  }

  @Override
  public String toString() {
    return "parts="
        + parts()
        + ", largestBag="
        + largestBag()
        + ", tuplesTouched="
        + tuplesTouched();
  }
}
