// SPDX-License-Identifier: Apache-2.0
package dev.faqai.file;

import dev.faqai.file.source.ReadOptions;
import dev.faqai.file.source.ReadOptions.DateOrder;
import dev.faqai.file.source.ReadOptions.DecimalMark;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.calcite.model.ModelHandler;
import org.apache.calcite.schema.Schema;
import org.apache.calcite.schema.SchemaFactory;
import org.apache.calcite.schema.SchemaPlus;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Makes CSV, TSV, JSON Lines and Parquet files the tables of a schema in a Calcite model.
 *
 * <pre>{@code
 * {"name": "files", "type": "custom", "factory": "dev.faqai.file.FileSchemaFactory",
 *  "operand": {"data": ["sales", "rates.csv"], "dateOrder": "dmy"}}
 * }</pre>
 *
 * <p>The operand {@code data} names files and folders, relative to the model. The optional operands
 * {@code encoding}, {@code delimiter}, {@code quotes}, {@code skip}, {@code header}, {@code
 * decimal}, {@code dateOrder}, {@code null} and {@code text} mean what the command line's flags
 * mean. Guesses about a file are logged as warnings.
 */
public final class FileSchemaFactory implements SchemaFactory {
  private static final Logger LOG = LoggerFactory.getLogger(FileSchemaFactory.class);

  private static final List<String> OPERANDS =
      List.of(
          "data",
          "encoding",
          "delimiter",
          "quotes",
          "skip",
          "header",
          "decimal",
          "dateOrder",
          "null",
          "text");

  private static volatile Consumer<String> notes = LOG::warn;

  /** Sends the guesses about the files of all models somewhere other than the log. */
  @API(status = API.Status.INTERNAL)
  public static void sendNotesTo(Consumer<String> listener) {
    notes = listener;
  }

  @Override
  public Schema create(SchemaPlus parentSchema, String name, Map<String, Object> operand) {
    Set<String> unknown = new TreeSet<>(operand.keySet());
    unknown.removeAll(OPERANDS);
    Arrays.stream(ModelHandler.ExtraOperand.values())
        .forEach(extra -> unknown.remove(extra.camelName));
    if (!unknown.isEmpty() || !operand.containsKey("data")) {
      throw new IllegalArgumentException(
          "The schema "
              + name
              + (unknown.isEmpty() ? " needs the operand \"data\"" : " cannot take " + unknown)
              + ". Its operands are "
              + OPERANDS
              + ".");
    }
    ReadOptions options =
        new ReadOptions(
            one(operand, "encoding", ReadOptions::parseEncoding),
            one(operand, "delimiter", ReadOptions::parseDelimiter),
            !Boolean.FALSE.equals(one(operand, "quotes", text -> choice(text, true, false))),
            one(operand, "skip", Integer::valueOf),
            one(operand, "header", text -> choice(text, true, false)),
            one(operand, "decimal", text -> choice(text, DecimalMark.values())),
            one(operand, "dateOrder", text -> choice(text, DateOrder.values())),
            all(operand, "null"),
            all(operand, "text"));
    Object base = operand.getOrDefault(ModelHandler.ExtraOperand.BASE_DIRECTORY.camelName, "");
    return new FileSchema(Path.of(base.toString()), all(operand, "data"), options, notes);
  }

  private static <T> @Nullable T one(
      Map<String, Object> operand, String key, Function<String, T> parse) {
    Object value = operand.get(key);
    try {
      return value == null ? null : parse.apply(value.toString());
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "The operand \"" + key + "\" cannot be '" + value + "'. " + e.getMessage(), e);
    }
  }

  @SafeVarargs
  private static <T> T choice(String text, T... choices) {
    for (T choice : choices) {
      if (choice.toString().equalsIgnoreCase(text)) {
        return choice;
      }
    }
    throw new IllegalArgumentException("Use one of " + Arrays.toString(choices) + ".");
  }

  private static List<String> all(Map<String, Object> operand, String key) {
    Object value = operand.getOrDefault(key, List.of());
    return value instanceof List<?> list
        ? list.stream().map(String::valueOf).toList()
        : List.of(value.toString());
  }
}
