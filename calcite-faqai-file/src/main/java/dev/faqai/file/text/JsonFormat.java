// SPDX-License-Identifier: Apache-2.0
package dev.faqai.file.text;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.google.common.base.Splitter;
import dev.faqai.file.source.ColumnNames;
import dev.faqai.file.source.FileException;
import dev.faqai.file.source.TableSource;
import java.io.CharArrayWriter;
import java.io.IOException;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;

/**
 * JSON objects, one to a line or all in one array. Every key is a column, and a nested value is
 * kept as JSON text.
 */
final class JsonFormat implements TextFormat {
  private static final int MAX_NESTING = 64;

  private static final JsonFactory JSON =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(JsonReadFeature.ALLOW_TRAILING_COMMA)
          .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS)
          .streamReadConstraints(
              StreamReadConstraints.builder().maxStringLength(MAX_ROW_LENGTH).build())
          .build();

  private final TextFile file;

  JsonFormat(TextFile file) {
    this.file = file;
  }

  @Override
  public char delimiter() {
    return ',';
  }

  @Override
  public void scan(Sink sink) throws IOException {
    try (JsonParser parser = JSON.createParser(file.open())) {
      Scan scan = new Scan(parser, sink);
      try {
        scan.readAll();
      } catch (StreamConstraintsException e) {
        throw TextFormat.rowTooLong(file.path(), parser.currentLocation().getLineNr());
      } catch (JsonProcessingException e) {
        String reason =
            Splitter.onPattern(" \\(for |: was expecting|\\R")
                .splitToList(e.getOriginalMessage())
                .get(0);
        throw scan.error("this is not valid JSON: " + reason + ".");
      }
    }
  }

  /** The state of one pass. */
  private final class Scan {
    private final JsonParser parser;
    private final Sink sink;
    private final Map<String, Integer> byKey = new HashMap<>();
    private final Map<String, Integer> byName = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    private final BitSet inRow = new BitSet();
    private final Cell cell = new Cell();
    private boolean insideRow;
    private long rowStart;

    Scan(JsonParser parser, Sink sink) {
      this.parser = parser;
      this.sink = sink;
    }

    void readAll() throws IOException {
      JsonToken token = parser.nextToken();
      boolean array = token == JsonToken.START_ARRAY;
      for (token = array ? parser.nextToken() : token; token != null; token = parser.nextToken()) {
        if (token == JsonToken.START_OBJECT) {
          readRow();
        } else if (token != JsonToken.END_ARRAY) {
          throw new FileException(
              file.path(),
              parser.currentTokenLocation().getLineNr(),
              "a row must be a JSON object, but this one starts with "
                  + Cell.excerpt(parser.getText())
                  + ".");
        }
      }
      if (byName.isEmpty()) {
        throw new FileException(
            file.path(), "the file is empty. It needs at least one JSON object with a key.");
      }
    }

    private void readRow() throws IOException {
      insideRow = true;
      cell.line = parser.currentTokenLocation().getLineNr();
      rowStart = parser.currentLocation().getCharOffset();
      inRow.clear();
      for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
        int column = column(key);
        JsonToken token = parser.nextToken();
        if (token == JsonToken.VALUE_NULL) {
          continue;
        }
        if (token.isStructStart()) {
          char[] nested = readNested();
          cell.set(nested, 0, nested.length, true);
        } else {
          char[] chars = parser.getTextCharacters();
          cell.set(
              chars, parser.getTextOffset(), parser.getTextOffset() + parser.getTextLength(), true);
        }
        cell.declaredString = token == JsonToken.VALUE_STRING;
        checkLength();
        sink.addCell(column, cell);
      }
      sink.endRow();
      insideRow = false;
    }

    private int column(String key) {
      Integer column = byKey.get(key);
      if (column == null) {
        column = byName.computeIfAbsent(ColumnNames.tidy(key), this::addColumn);
        byKey.put(key, column);
      }
      if (inRow.get(column)) {
        throw error(
            "the key " + Cell.excerpt(key) + " occurs twice, and names ignore case. Rename one.");
      }
      inRow.set(column);
      return column;
    }

    private int addColumn(String name) {
      if (byName.size() == TableSource.MAX_COLUMNS) {
        throw TextFormat.tooManyColumns(file.path(), cell.line);
      }
      sink.addColumn(name);
      return byName.size();
    }

    private char[] readNested() throws IOException {
      CharArrayWriter text = new CharArrayWriter();
      try (JsonGenerator generator = JSON.createGenerator(text)) {
        int depth = 0;
        do {
          JsonToken token = depth == 0 ? parser.currentToken() : parser.nextToken();
          depth += token.isStructStart() ? 1 : token.isStructEnd() ? -1 : 0;
          if (depth > MAX_NESTING) {
            throw error("a value is nested deeper than the limit of " + MAX_NESTING + " levels.");
          }
          checkLength();
          if (token.isNumeric()) {
            generator.writeNumber(parser.getText());
          } else {
            generator.copyCurrentEvent(parser);
          }
        } while (depth > 0);
      }
      return text.toCharArray();
    }

    private void checkLength() {
      if (parser.currentLocation().getCharOffset() - rowStart > MAX_ROW_LENGTH) {
        throw TextFormat.rowTooLong(file.path(), cell.line);
      }
    }

    /** Blames the line on which the row starts: a missing brace shows only on the next. */
    FileException error(String problem) {
      return new FileException(
          file.path(), insideRow ? cell.line : parser.currentLocation().getLineNr(), problem);
    }
  }
}
