// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.load;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Spilled values of the host's own classes. They go through Java serialization if they can, and
 * otherwise stay on the heap.
 */
@FunctionalInterface
interface ForeignValues {
  ForeignValues NONE = bytes -> List.of();

  /** Returns the values, given a way to get the bytes that were written, if any were. */
  List<Object> read(Supplier<byte[]> bytes) throws IOException;

  static ForeignValues write(List<Object> values, Consumer<byte[]> sink) {
    // The host's classes may come from a loader that ours cannot see.
    Map<String, Class<?>> classes = new HashMap<>();
    ByteArrayOutputStream written = new ByteArrayOutputStream();
    try (ObjectOutputStream out =
        new ObjectOutputStream(written) {
          @Override
          protected void annotateClass(Class<?> type) {
            classes.put(type.getName(), type);
          }
        }) {
      out.writeObject(values.toArray());
    } catch (IOException | RuntimeException | StackOverflowError e) {
      return bytes -> values;
    }
    byte[] serialized = written.toByteArray();
    if (!classes.values().stream().allMatch(ForeignValues::isPlain)) {
      // Not all that can be written can be read back.
      try {
        if (!deserialize(serialized, classes).equals(values)) {
          return bytes -> values;
        }
      } catch (IOException | RuntimeException | StackOverflowError e) {
        return bytes -> values;
      }
    }
    sink.accept(serialized);
    return bytes -> deserialize(bytes.get(), classes);
  }

  /** Whether a class is an array or the JDK's, and so known to survive serialization. */
  private static boolean isPlain(Class<?> type) {
    return type.isArray() || type.getName().startsWith("java.");
  }

  private static List<Object> deserialize(byte[] bytes, Map<String, Class<?>> classes)
      throws IOException {
    try (ObjectInputStream in =
        new ObjectInputStream(new ByteArrayInputStream(bytes)) {
          @Override
          protected Class<?> resolveClass(ObjectStreamClass description)
              throws IOException, ClassNotFoundException {
            Class<?> type = classes.get(description.getName());
            return type != null ? type : super.resolveClass(description);
          }
        }) {
      return Arrays.asList((Object[]) in.readObject());
    } catch (ClassNotFoundException e) {
      throw new IOException(e);
    }
  }
}
