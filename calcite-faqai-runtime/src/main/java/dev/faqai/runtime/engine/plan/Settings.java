// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.plan;

import static com.google.common.base.Preconditions.checkArgument;

import dev.faqai.runtime.exec.FaqAiException;
import dev.faqai.runtime.exec.Memory;
import dev.faqai.runtime.exec.Tuning;
import java.io.Serializable;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Objects;
import java.util.Properties;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * What a run may use.
 *
 * @param memory in bytes
 */
@API(status = API.Status.INTERNAL)
public record Settings(int threads, long memory, String tempDirectory, Tuning tuning)
    implements Serializable {
  public static final String THREADS = "faqaiThreads";
  public static final String MEMORY = "faqaiMemory";
  public static final String TEMP_DIRECTORY = "faqaiTempDirectory";
  public static final String TUNING = "faqaiTuning";

  /** Reads the properties; one for which the function gives null has its default. */
  public static Settings parse(Function<String, @Nullable String> properties) {
    int cores = Runtime.getRuntime().availableProcessors();
    String size = "a number of bytes from 1, or a size such as 512m or 2g";
    String folder = System.getProperty("java.io.tmpdir");
    return new Settings(
        read(properties, THREADS, Settings::parseThreads, cores, "a whole number from 1"),
        read(properties, MEMORY, Settings::parseBytes, Memory.defaultLimit(), size),
        read(properties, TEMP_DIRECTORY, text -> Path.of(text).toString(), folder, "a folder"),
        read(properties, TUNING, Tuning::parse, Tuning.DEFAULT, "a list of name:value thresholds"));
  }

  /** Looks up a property without regard to case, as Calcite does its own. */
  public static @Nullable String find(Properties properties, String name) {
    return properties.stringPropertyNames().stream()
        .filter(name::equalsIgnoreCase)
        .findFirst()
        .map(properties::getProperty)
        .orElseGet(() -> Objects.toString(properties.get(name), null));
  }

  /** Reads one property, and says what is {@code expected} of it if it cannot be parsed. */
  public static <T> T read(
      Function<String, @Nullable String> properties,
      String name,
      Function<String, T> parser,
      T otherwise,
      String expected) {
    String text = properties.apply(name);
    try {
      return text == null ? otherwise : parser.apply(text.strip());
    } catch (IllegalArgumentException | ArithmeticException e) {
      throw new FaqAiException(
          FaqAiException.Kind.SETTING, name + " is '" + text + "', but must be " + expected, e);
    }
  }

  private static int parseThreads(String text) {
    int threads = Integer.parseInt(text);
    checkArgument(threads > 0);
    return threads;
  }

  /** Throws {@link IllegalArgumentException} or {@link ArithmeticException} unless it is a size. */
  public static long parseBytes(String text) {
    Matcher size =
        Pattern.compile("([0-9.]+) ?(?:([kmgt])i?)?b?").matcher(text.toLowerCase(Locale.ROOT));
    checkArgument(size.matches());
    int shift = size.group(2) == null ? 0 : 10 * (1 + "kmgt".indexOf(size.group(2)));
    long bytes =
        new BigDecimal(size.group(1))
            .multiply(BigDecimal.valueOf(1L << shift))
            .toBigInteger()
            .longValueExact();
    checkArgument(bytes > 0);
    return bytes;
  }
}
