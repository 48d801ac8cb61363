// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.load;

import dev.faqai.runtime.column.Rows;
import dev.faqai.runtime.engine.plan.ValueType;
import dev.faqai.runtime.exec.Memory;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * Turns one chunk into bytes, and back. It stays on the heap between the two, with whatever values
 * have no form in bytes.
 */
@API(status = API.Status.INTERNAL)
public final class ChunkCodec {
  private static final byte LONGS = 0;
  private static final byte DOUBLES = 1;
  private static final byte OBJECTS = 2;

  private static final byte LATIN_1 = 0;
  private static final byte UTF_16 = 1;
  private static final byte DECIMAL = 2;
  private static final byte FOREIGN = 3;

  private final int size;
  private final List<ValueType> types;
  private ForeignValues foreign = ForeignValues.NONE;

  ChunkCodec(int size, List<ValueType> types) {
    this.size = size;
    this.types = types;
  }

  /** Returns bytes that any process can decode, for a row of numbers and strings. */
  public static byte[] encodeRow(List<ValueType> types, @Nullable Object[] row) {
    ChunkBuilder chunk = new ChunkBuilder(types, Rows.all(row.length));
    chunk.add(row);
    ByteBuffer bytes = new ChunkCodec(1, types).encode(chunk.take());
    byte[] array = new byte[bytes.remaining()];
    bytes.get(array);
    return array;
  }

  public static @Nullable Object[] decodeRow(List<ValueType> types, byte[] bytes) {
    try {
      return new ChunkCodec(1, types)
          .decode(ByteBuffer.wrap(bytes)).columns().stream().map(column -> column.get(0)).toArray();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  ByteBuffer encode(Chunk chunk) {
    Output out = new Output(chunk.bytes());
    List<Object> others = new ArrayList<>();
    // The first four bytes will say where the foreign values start.
    out.room(Integer.BYTES).putInt(0);
    for (Column column : chunk.columns()) {
      out.put(column.nulls().toByteArray());
      ByteBuffer bytes = out.room(1 + Integer.BYTES + (long) Long.BYTES * size);
      if (column instanceof Column.OfLongs longs) {
        bytes.put(LONGS).putInt(longs.scale()).asLongBuffer().put(longs.values(), 0, size);
        skipValues(bytes);
      } else if (column instanceof Column.OfDoubles doubles) {
        bytes.put(DOUBLES).asDoubleBuffer().put(doubles.values(), 0, size);
        skipValues(bytes);
      } else {
        bytes.put(OBJECTS);
        for (int row = 0; row < size; row++) {
          Object value = column.get(row);
          if (value != null) {
            encode(value, out, others);
          }
        }
      }
    }
    out.bytes.putInt(0, out.bytes.position());
    foreign = others.isEmpty() ? foreign : ForeignValues.write(others, out::put);
    return out.bytes.flip();
  }

  private static void encode(Object value, Output out, List<Object> others) {
    if (value instanceof String text) {
      byte[] narrow = text.getBytes(StandardCharsets.ISO_8859_1);
      if (new String(narrow, StandardCharsets.ISO_8859_1).equals(text)) {
        out.room(1).put(LATIN_1);
        out.put(narrow);
      } else {
        // No charset keeps half a surrogate pair.
        ByteBuffer wide = ByteBuffer.allocate(Character.BYTES * text.length());
        wide.asCharBuffer().put(text);
        out.room(1).put(UTF_16);
        out.put(wide.array());
      }
    } else if (value instanceof BigDecimal decimal) {
      out.room(1 + Integer.BYTES).put(DECIMAL).putInt(decimal.scale());
      out.put(decimal.unscaledValue().toByteArray());
    } else {
      out.room(1).put(FOREIGN);
      others.add(value);
    }
  }

  Chunk decode(ByteBuffer bytes) throws IOException {
    ByteBuffer tail = bytes.duplicate().position(bytes.getInt());
    Iterator<Object> others = foreign.read(() -> array(tail)).iterator();
    List<Column> columns = new ArrayList<>();
    for (ValueType type : types) {
      BitSet nulls = BitSet.valueOf(array(bytes));
      byte form = bytes.get();
      if (form == LONGS) {
        long[] values = new long[size];
        int scale = bytes.getInt();
        bytes.asLongBuffer().get(values);
        skipValues(bytes);
        columns.add(new Column.OfLongs(type, size, nulls, values, scale));
      } else if (form == DOUBLES) {
        double[] values = new double[size];
        bytes.asDoubleBuffer().get(values);
        skipValues(bytes);
        columns.add(new Column.OfDoubles(type, size, nulls, values));
      } else {
        ColumnBuilder builder = new ColumnBuilder(type, size);
        for (int row = 0; row < size; row++) {
          builder.add(nulls.get(row) ? null : decode(bytes, others));
        }
        columns.add(builder.build());
      }
    }
    return new Chunk(size, columns);
  }

  private static Object decode(ByteBuffer bytes, Iterator<Object> others) {
    return switch (bytes.get()) {
      case LATIN_1 -> new String(array(bytes), StandardCharsets.ISO_8859_1);
      case UTF_16 -> ByteBuffer.wrap(array(bytes)).asCharBuffer().toString();
      case DECIMAL -> {
        int scale = bytes.getInt();
        yield new BigDecimal(new BigInteger(array(bytes)), scale);
      }
      default -> others.next();
    };
  }

  private void skipValues(ByteBuffer bytes) {
    bytes.position(bytes.position() + Long.BYTES * size);
  }

  private static byte[] array(ByteBuffer bytes) {
    byte[] array = new byte[bytes.getInt()];
    bytes.get(array);
    return array;
  }

  /** A buffer that grows. */
  private static final class Output {
    private ByteBuffer bytes;

    Output(long expected) {
      bytes = ByteBuffer.allocate(Memory.arrayLength(expected + expected / Long.BYTES + Long.SIZE));
    }

    ByteBuffer room(long more) {
      if (bytes.remaining() < more) {
        bytes =
            ByteBuffer.allocate(Memory.arrayLength(2L * bytes.position() + more)).put(bytes.flip());
      }
      return bytes;
    }

    void put(byte[] array) {
      room((long) Integer.BYTES + array.length).putInt(array.length).put(array);
    }
  }
}
