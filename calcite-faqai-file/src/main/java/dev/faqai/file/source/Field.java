// SPDX-License-Identifier: Apache-2.0
package dev.faqai.file.source;

import org.apiguardian.api.API;

/** A column of a file. The precision matters to decimals and times, the scale to decimals. */
@API(status = API.Status.INTERNAL)
public record Field(String name, Type type, int precision, int scale) {
  /** The SQL types that a file can hold. */
  public enum Type {
    BOOLEAN,
    BIGINT,
    DECIMAL,
    REAL,
    DOUBLE,
    DATE,
    TIME,
    TIMESTAMP,
    VARCHAR,
    VARBINARY
  }

  public Field(String name, Type type) {
    this(name, type, 0, 0);
  }
}
