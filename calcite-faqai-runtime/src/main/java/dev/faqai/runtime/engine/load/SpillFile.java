// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.load;

import dev.faqai.runtime.engine.plan.ValueType;
import dev.faqai.runtime.exec.Execution;
import dev.faqai.runtime.exec.FaqAiException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * A temporary file of chunks. Only its owner can read it, and it is opened so that the system
 * deletes it when it is closed or the process ends.
 */
@API(status = API.Status.INTERNAL)
public final class SpillFile implements AutoCloseable {
  /** The JDK copies each transfer through a native buffer of its size, and keeps that buffer. */
  private static final int TRANSFER_BYTES = 1 << 18;

  private final Execution execution;
  private final String directory;
  private volatile @Nullable FileChannel channel;
  private List<ValueType> lastTypes = List.of();
  private long length;

  /** Creates nothing yet. */
  public SpillFile(Execution execution, String directory) {
    this.execution = execution;
    this.directory = directory;
  }

  /** Creates the file, or returns false if that is not possible. */
  boolean tryOpen() {
    try {
      return channel().isOpen();
    } catch (IOException e) {
      return false;
    }
  }

  Block write(Chunk chunk) {
    execution.checkCancelled();
    List<ValueType> types = chunk.columns().stream().map(Column::type).toList();
    // Blocks are many, so they share their list.
    lastTypes = types.equals(lastTypes) ? lastTypes : types;
    ChunkCodec codec = new ChunkCodec(chunk.size(), lastTypes);
    ByteBuffer bytes = codec.encode(chunk);
    long start = length;
    int count = bytes.remaining();
    try {
      while (bytes.position() < count) {
        length += channel().write(nextTransfer(bytes, count), length);
      }
    } catch (IOException e) {
      throw failure(e);
    }
    return new Block(chunk.size(), chunk.bytes(), () -> read(codec, start, count));
  }

  private Chunk read(ChunkCodec codec, long start, int count) {
    execution.checkCancelled();
    ByteBuffer bytes = ByteBuffer.allocate(count);
    try {
      while (bytes.position() < count) {
        if (channel().read(nextTransfer(bytes, count), start + bytes.position()) < 0) {
          throw new IOException("the file was cut short");
        }
      }
      return codec.decode(bytes.flip());
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private static ByteBuffer nextTransfer(ByteBuffer bytes, int end) {
    return bytes.limit(bytes.position() + Math.min(TRANSFER_BYTES, end - bytes.position()));
  }

  private FileChannel channel() throws IOException {
    if (channel == null) {
      channel =
          FileChannel.open(
              Files.createTempFile(Path.of(directory), "faqai-", ".spill"),
              StandardOpenOption.READ,
              StandardOpenOption.WRITE,
              StandardOpenOption.DELETE_ON_CLOSE);
    }
    return channel;
  }

  private FaqAiException failure(Exception cause) {
    // An interrupt shows itself as a closed channel.
    execution.checkCancelled();
    return new FaqAiException(
        FaqAiException.Kind.TEMPORARY_FILE,
        "The query exceeds faqaiMemory, and a temporary file in "
            + directory
            + " failed ("
            + cause
            + "); free some space, name another folder in faqaiTempDirectory, or raise faqaiMemory",
        cause);
  }

  @Override
  public void close() {
    try {
      if (channel != null) {
        channel.close();
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }
}
