// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.exec;

import java.util.Iterator;
import org.apiguardian.api.API;

/** Runs {@code close} whenever the source is found to have ended, so it must be idempotent. */
@API(status = API.Status.INTERNAL)
public record ClosingIterator<T>(Iterator<T> source, Runnable close) implements Iterator<T> {
  @Override
  public boolean hasNext() {
    if (source.hasNext()) {
      return true;
    }
    close.run();
    return false;
  }

  @Override
  public T next() {
    return source.next();
  }
}
