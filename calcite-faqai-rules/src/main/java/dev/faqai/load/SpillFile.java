// SPDX-License-Identifier: Apache-2.0
package dev.faqai.load;

import dev.faqai.plan.ValueType;
import dev.faqai.runtime.exec.Execution;
import dev.faqai.runtime.exec.FaqAiException;
import dev.faqai.runtime.exec.Memory;
import dev.faqai.table.ColumnVector;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.NotSerializableException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * A temporary file of chunks. Only its owner can read it, and it is opened so that the system
 * deletes it when it is closed or the process ends.
 */
final class SpillFile implements AutoCloseable {
  private final Execution execution;
  private final String directory;
  private @Nullable FileChannel channel;
  private long length;

  SpillFile(Execution execution, String directory) {
    this.execution = execution;
    this.directory = directory;
  }

  /** Writes a chunk, and returns how to read it back. */
  Supplier<Chunk> write(Chunk chunk) {
    List<Supplier<Column>> columns = chunk.columns().stream().map(this::write).toList();
    int size = chunk.size();
    return () -> new Chunk(size, columns.stream().map(Supplier::get).toList());
  }

  private Supplier<Column> write(Column column) {
    ValueType type = column.type();
    int size = column.size();
    Supplier<ByteBuffer> nulls = append(ByteBuffer.wrap(column.nulls().toByteArray()));
    if (column instanceof Column.OfObjects) {
      Supplier<ByteBuffer> bytes =
          append(serialize(IntStream.range(0, size).mapToObj(column::get).toArray()));
      return () -> Column.of(type, new ColumnVector.Boxed(deserialize(bytes.get())));
    }
    ByteBuffer buffer = ByteBuffer.allocate(Memory.arrayLength((long) Long.BYTES * size));
    if (column instanceof Column.OfLongs longs) {
      buffer.asLongBuffer().put(longs.values(), 0, size);
      Supplier<ByteBuffer> bytes = append(buffer);
      int scale = longs.scale();
      return () -> {
        long[] values = new long[size];
        bytes.get().asLongBuffer().get(values);
        return new Column.OfLongs(type, size, BitSet.valueOf(nulls.get()), values, scale);
      };
    }
    buffer.asDoubleBuffer().put(((Column.OfDoubles) column).values(), 0, size);
    Supplier<ByteBuffer> bytes = append(buffer);
    return () -> {
      double[] values = new double[size];
      bytes.get().asDoubleBuffer().get(values);
      return new Column.OfDoubles(type, size, BitSet.valueOf(nulls.get()), values);
    };
  }

  private ByteBuffer serialize(@Nullable Object[] values) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(values);
    } catch (NotSerializableException e) {
      throw new FaqAiException(
          FaqAiException.Kind.MEMORY,
          "An input does not fit in faqaiMemory, and its values of class "
              + e.getMessage()
              + " cannot be written to a file; raise faqaiMemory (and -Xmx)",
          e);
    } catch (IOException e) {
      throw failure(e);
    }
    return ByteBuffer.wrap(bytes.toByteArray());
  }

  private @Nullable Object[] deserialize(ByteBuffer bytes) {
    try (ObjectInputStream in =
        new ObjectInputStream(
            new ByteArrayInputStream(bytes.array(), bytes.arrayOffset(), bytes.limit()))) {
      return (Object[]) in.readObject();
    } catch (IOException | ClassNotFoundException e) {
      throw failure(e);
    }
  }

  private Supplier<ByteBuffer> append(ByteBuffer bytes) {
    long start = length;
    int count = bytes.remaining();
    try {
      FileChannel file = channel();
      while (bytes.hasRemaining()) {
        length += file.write(bytes, length);
      }
    } catch (IOException e) {
      throw failure(e);
    }
    return () -> read(start, count);
  }

  private ByteBuffer read(long start, int count) {
    ByteBuffer bytes = ByteBuffer.allocate(count);
    try {
      while (bytes.hasRemaining()) {
        if (channel().read(bytes, start + bytes.position()) < 0) {
          throw new IOException("the file was cut short");
        }
      }
    } catch (IOException e) {
      throw failure(e);
    }
    return bytes.flip();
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
        "The inputs exceed faqaiMemory, and a temporary file in "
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
