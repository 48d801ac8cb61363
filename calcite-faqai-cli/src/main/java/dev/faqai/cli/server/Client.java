// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli.server;

import java.io.IOException;
import org.eclipse.jetty.io.EndPoint;
import org.eclipse.jetty.util.BufferUtil;

/**
 * The socket of a client that has sent its whole request and waits for the answer. Jetty does not
 * read it meanwhile, and only reading shows that it was closed.
 */
final class Client {
  private static final int BUFFER_BYTES = 4096;

  private final EndPoint socket;
  private volatile boolean hasSentMore;

  Client(EndPoint socket) {
    this.socket = socket;
  }

  /** Never blocks. It must not be called once the answer is on its way. */
  boolean hasHungUp() {
    try {
      int read = socket.fill(BufferUtil.allocate(BUFFER_BYTES));
      if (read > 0) {
        hasSentMore = true;
      }
      return read < 0;
    } catch (IOException e) {
      return true;
    }
  }

  /**
   * Whether a pipelined request was swallowed, so that the socket must be closed after this one.
   */
  boolean hasSentMore() {
    return hasSentMore;
  }
}
