// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.learn;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.Lists;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;

/**
 * A column of the query that a model reads. Text is one feature for each of its values.
 *
 * @param values the values of text, in the order of their features
 */
record Input(String name, Type type, List<String> values) {
  Input {
    values = List.copyOf(values);
  }

  List<String> features() {
    return type == Type.TEXT ? Lists.transform(values, value -> name + "=" + value) : List.of(name);
  }

  /** Writes a row's value into the features from {@code first} on, which are zero before. */
  void encode(Map<String, ?> row, double[] features, int first) {
    Object value = row.get(name);
    checkArgument(value != null, "The row has no value for \"%s\"; it has %s", name, row.keySet());
    if (type == Type.TEXT && value instanceof CharSequence text) {
      int position = values.indexOf(text.toString());
      if (position >= 0) {
        features[first + position] = 1;
      }
    } else if (type == Type.BOOLEAN && value instanceof Boolean truth) {
      features[first] = truth ? 1 : 0;
    } else if (type == Type.NUMBER
        && value instanceof Number number
        && Double.isFinite(number.doubleValue())) {
      features[first] = number.doubleValue();
    } else {
      throw new IllegalArgumentException(
          "The model reads \"%s\" as type %s, but the row has %s".formatted(name, type, value));
    }
  }

  /** Returns SQL for this column's features times the weights from {@code first} on. */
  String productSql(double[] weights, int first) {
    String column = SqlText.identifier(name);
    String weight = SqlText.literal(weights[first]);
    return switch (type) {
      case NUMBER -> weight + " * " + column;
      case BOOLEAN -> "CASE WHEN %s THEN %s WHEN NOT %1$s THEN 0 END".formatted(column, weight);
      case TEXT -> {
        StringJoiner cases =
            new StringJoiner(" ", "CASE ", " WHEN " + column + " IS NOT NULL THEN 0 END");
        for (int i = 0; i < values.size(); i++) {
          String value = SqlText.literal(weights[first + i]);
          cases.add(
              "WHEN %s = %s THEN %s".formatted(column, SqlText.literal(values.get(i)), value));
        }
        yield cases.toString();
      }
    };
  }

  /** The types of input. Saved models have their names in lower case. */
  enum Type {
    NUMBER,
    BOOLEAN,
    TEXT;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }
}
