// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.support;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Splitter;
import java.math.BigDecimal;
import java.sql.Date;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.calcite.avatica.util.DateTimeUtils;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rel.type.RelDataTypeFactoryImpl;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.sql.SqlIntervalQualifier;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.SqlTypeName;

/** A column, declared as in SQL: {@code price DECIMAL(8, 2) NOT NULL}. */
public record Field(String name, SqlTypeName type, int precision, int scale, boolean nullable) {
  private static final Pattern DECLARATION =
      Pattern.compile(
          "(\\w+)(?: (INTERVAL \\w+|\\w+))??(?:\\((\\d+)(?:, ?(\\d+))?\\))?( NOT NULL)?");
  private static final long MILLIS_PER_HOUR = 3_600_000;

  /** Parses declarations between commas. A column without a type is an INTEGER. */
  public static List<Field> parseAll(String declarations) {
    return Splitter.onPattern(",(?! ?\\d)")
        .trimResults()
        .splitToStream(declarations)
        .map(Field::parse)
        .toList();
  }

  public static Field parse(String declaration) {
    Matcher parts = DECLARATION.matcher(declaration);
    checkArgument(parts.matches(), "Not a column: %s", declaration);
    return new Field(
        parts.group(1),
        SqlTypeName.valueOf(Objects.toString(parts.group(2), "INTEGER").replace(' ', '_')),
        Integer.parseInt(Objects.toString(parts.group(3), "-1")),
        Integer.parseInt(Objects.toString(parts.group(4), "-1")),
        parts.group(5) == null);
  }

  /** Returns a column that can hold the values of a query's column. */
  public static Field of(RelDataTypeField field) {
    RelDataType type = field.getType();
    SqlTypeName name = type.getSqlTypeName();
    if (name == SqlTypeName.DECIMAL && RelDataTypeFactoryImpl.isJavaType(type)) {
      // A BigDecimal declares no scale.
      return parse(field.getName() + " DECIMAL(19, 8)");
    }
    return new Field(
        field.getName(),
        name,
        name == SqlTypeName.DECIMAL || name == SqlTypeName.CHAR ? type.getPrecision() : -1,
        name == SqlTypeName.DECIMAL ? type.getScale() : -1,
        type.isNullable());
  }

  RelDataType relType(RelDataTypeFactory factory) {
    RelDataType plain;
    if (isInterval()) {
      plain =
          factory.createSqlIntervalType(
              new SqlIntervalQualifier(type.getStartUnit(), null, SqlParserPos.ZERO));
    } else if (scale >= 0) {
      plain = factory.createSqlType(type, precision, scale);
    } else {
      plain = precision < 0 ? factory.createSqlType(type) : factory.createSqlType(type, precision);
    }
    return factory.createTypeWithNullability(plain, nullable);
  }

  public boolean isInterval() {
    return SqlTypeName.INTERVAL_TYPES.contains(type);
  }

  /** Returns the type as it stands in a CAST. */
  public String typeText() {
    String size = scale >= 0 ? "(" + precision + ", " + scale + ")" : "(" + precision + ")";
    return type.name().replace('_', ' ') + (precision < 0 ? "" : size);
  }

  /** Returns the value, in Calcite's internal form, that {@link #format} wrote. */
  public Object valueOf(String text) {
    if (text.equals("null")) {
      return null;
    }
    return switch (type) {
      case BOOLEAN -> Boolean.valueOf(text);
      case TINYINT -> Byte.valueOf(text);
      case SMALLINT -> Short.valueOf(text);
      case INTEGER, INTERVAL_MONTH -> Integer.valueOf(text);
      case BIGINT -> Long.valueOf(text);
      case DECIMAL -> new BigDecimal(text).setScale(scale);
      case REAL -> Float.valueOf(text);
      case DOUBLE -> Double.valueOf(text);
      case DATE -> Integer.valueOf((int) LocalDate.parse(text).toEpochDay());
      case TIME -> Integer.valueOf(LocalTime.parse(text).toSecondOfDay() * 1000);
      case TIMESTAMP -> Long.valueOf(Instant.parse(text.replace(' ', 'T') + "Z").toEpochMilli());
      case INTERVAL_HOUR -> Long.valueOf(Long.parseLong(text) * MILLIS_PER_HOUR);
      default -> text.replaceFirst("^'(.*)'$", "$1");
    };
  }

  /** Writes a value that is in Calcite's internal form. Only strings are quoted. */
  public String format(Object value) {
    if (value == null) {
      return "null";
    }
    return switch (type) {
      case DATE -> DateTimeUtils.unixDateToString((Integer) value);
      case TIME -> DateTimeUtils.unixTimeToString((Integer) value);
      case TIMESTAMP -> DateTimeUtils.unixTimestampToString((Long) value);
      case INTERVAL_HOUR -> Long.toString((Long) value / MILLIS_PER_HOUR);
      case CHAR, VARCHAR -> "'" + value + "'";
      default -> value.toString();
    };
  }

  /** Returns the object that JDBC has for a value in Calcite's internal form. */
  public Object toJdbc(Object value) {
    if (value == null) {
      return null;
    }
    return switch (type) {
      case DATE -> Date.valueOf(format(value));
      case TIME -> Time.valueOf(format(value));
      case TIMESTAMP -> Timestamp.valueOf(format(value));
      default -> value;
    };
  }

  @Override
  public String toString() {
    return name + " " + typeText() + (nullable ? "" : " NOT NULL");
  }
}
