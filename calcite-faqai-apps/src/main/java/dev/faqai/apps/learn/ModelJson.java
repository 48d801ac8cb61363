// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.learn;

import static com.google.common.base.Preconditions.checkArgument;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.Streams;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * The saved form of a model, which docs/applications.md describes. Every version that was ever
 * written must stay readable. Unknown fields are ignored, so adding one needs no new version.
 */
final class ModelJson {
  private static final int FORMAT_VERSION = 1;
  private static final ObjectMapper MAPPER =
      new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

  private ModelJson() {}

  static String write(Model model) {
    ObjectNode json =
        MAPPER
            .createObjectNode()
            .put("formatVersion", FORMAT_VERSION)
            .put("model", model.kind())
            .put("rows", model.rows())
            .put("skippedRows", model.skippedRows())
            .put("iterations", model.iterations())
            .put("converged", model.converged())
            .put("objective", model.objective());
    if (model instanceof LinearModel linear) {
      LinearModel.Task task = linear.task;
      json.put("label", task.label()).put("lambda", task.lambda());
      if (task.kind().isClassifier()) {
        json.putPOJO(classesField(task.kind()), linear.classes);
      } else {
        json.put(task.kind().parameter, task.parameter());
      }
      json.put("intercept", linear.intercept()).putPOJO("weights", linear.weights());
    } else if (model instanceof KMeansModel clusters) {
      json.putPOJO("centers", clusters.centers()).putPOJO("sizes", clusters.sizes());
    }
    ArrayNode columns = json.putArray("columns");
    for (Input input : model.encoding.inputs()) {
      ObjectNode column =
          columns.addObject().put("name", input.name()).put("type", input.type().toString());
      if (input.type() == Input.Type.TEXT) {
        column.putPOJO("values", input.values());
      }
    }
    Separators separators = new Separators().withObjectFieldValueSpacing(Separators.Spacing.AFTER);
    try {
      return MAPPER
          .writer(
              new DefaultPrettyPrinter(separators)
                  .withObjectIndenter(new DefaultIndenter("  ", "\n")))
          .writeValueAsString(json);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String classesField(LinearKind kind) {
    return kind == LinearKind.SVM ? "classes" : "levelRange";
  }

  static Model read(String text) {
    JsonNode json;
    try {
      json = MAPPER.readTree(text);
    } catch (JsonProcessingException e) {
      throw new IllegalArgumentException(
          "A saved model is JSON, but this is not: " + e.getOriginalMessage(), e);
    }
    long version = whole(json, "formatVersion");
    checkArgument(
        version == FORMAT_VERSION,
        "The model has format version %s, and this release reads version %s; use a later release",
        version,
        FORMAT_VERSION);
    Encoding encoding = new Encoding(list(json, "columns", JsonNode::isObject, ModelJson::input));
    Fit fit =
        new Fit(
            whole(json, "rows"),
            whole(json, "skippedRows"),
            field(json, "iterations", JsonNode::isInt).intValue(),
            field(json, "converged", JsonNode::isBoolean).booleanValue(),
            number(json, "objective"));
    return text(json, "model").equals("kmeans")
        ? clusters(json, encoding, fit)
        : linear(json, encoding, fit);
  }

  private static Model clusters(JsonNode json, Encoding encoding, Fit fit) {
    List<double[]> centers =
        list(json, "centers", JsonNode::isObject, center -> vector(center, encoding));
    List<Long> sizes = list(json, "sizes", JsonNode::isIntegralNumber, JsonNode::longValue);
    checkField(!centers.isEmpty() && centers.size() == sizes.size(), "centers");
    return new KMeansModel(encoding, fit, centers, sizes);
  }

  private static Model linear(JsonNode json, Encoding encoding, Fit fit) {
    LinearKind kind = constant(json, "model", LinearKind.values());
    List<Object> classes = List.of();
    if (kind.isClassifier()) {
      classes =
          list(
              json,
              classesField(kind),
              kind == LinearKind.SVM
                  ? value -> value.isValueNode() && !value.isNull()
                  : JsonNode::isIntegralNumber,
              value ->
                  value.isIntegralNumber()
                      ? (Object) value.longValue()
                      : MAPPER.convertValue(value, Object.class));
      checkField(classes.size() == 2, classesField(kind));
    }
    double parameter = kind.parameter == null ? 0 : number(json, kind.parameter);
    return new LinearModel(
        encoding,
        fit,
        new LinearModel.Task(kind, parameter, text(json, "label"), number(json, "lambda")),
        classes,
        number(json, "intercept"),
        vector(field(json, "weights", JsonNode::isObject), encoding));
  }

  private static Input input(JsonNode json) {
    Input.Type type = constant(json, "type", Input.Type.values());
    List<String> values = List.of();
    if (type == Input.Type.TEXT) {
      values = list(json, "values", JsonNode::isTextual, JsonNode::textValue);
      checkField(!values.isEmpty(), "values");
    }
    return new Input(text(json, "name"), type, values);
  }

  private static double[] vector(JsonNode json, Encoding encoding) {
    Map<String, Double> named = new LinkedHashMap<>();
    json.fieldNames().forEachRemaining(name -> named.put(name, number(json, name)));
    return encoding.vector(named);
  }

  private static <T> T constant(JsonNode json, String name, T[] choices) {
    String text = text(json, name);
    return Arrays.stream(choices)
        .filter(choice -> choice.toString().equals(text))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "The saved model has the unknown %s \"%s\"; use a later release"
                        .formatted(name, text)));
  }

  private static <T> List<T> list(
      JsonNode json, String name, Predicate<JsonNode> valid, Function<JsonNode, T> read) {
    JsonNode array =
        field(json, name, node -> node.isArray() && Streams.stream(node).allMatch(valid));
    return Streams.stream(array).map(read).toList();
  }

  private static String text(JsonNode json, String name) {
    return field(json, name, JsonNode::isTextual).textValue();
  }

  private static long whole(JsonNode json, String name) {
    return field(json, name, JsonNode::isIntegralNumber).longValue();
  }

  private static double number(JsonNode json, String name) {
    return field(json, name, node -> node.isNumber() && Double.isFinite(node.doubleValue()))
        .doubleValue();
  }

  private static JsonNode field(JsonNode json, String name, Predicate<JsonNode> valid) {
    JsonNode field = json.path(name);
    checkField(valid.test(field), name);
    return field;
  }

  private static void checkField(boolean valid, String name) {
    checkArgument(valid, "This is not a saved model: \"%s\" is missing or malformed", name);
  }
}
