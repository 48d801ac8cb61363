// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli.script;

import com.google.common.base.CharMatcher;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.apiguardian.api.API;

/** A text of statements that end at semicolons. */
@API(status = API.Status.INTERNAL)
public final class Script {
  private static final int EXCERPT_REACH = 50;

  private final String name;
  private final String text;
  private final List<Part> statements = new ArrayList<>();
  private final Set<String> words = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
  private final Set<String> tables = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
  private final boolean hasStar;

  /** One statement, and the position in the script at which it starts. */
  public record Part(String sql, int start) {}

  /** Splits a script. The name is that of its file, or empty. */
  public Script(String name, String written) {
    this.name = name;
    // Text in files is composed too, so that equal words compare equal.
    this.text = Normalizer.normalize(written, Normalizer.Form.NFC);
    List<Token> tokens = Token.split(text);
    boolean star = false;
    int first = 0;
    for (int i = 0; i <= tokens.size(); i++) {
      if (i == tokens.size() || tokens.get(i).is(";")) {
        if (first < i) {
          int start = tokens.get(first).start();
          statements.add(new Part(text.substring(start, tokens.get(i - 1).end()), start));
        }
        first = i + 1;
      } else if (i > first) {
        Token token = tokens.get(i);
        words.add(token.name());
        if (tokens.get(i - 1).is("FROM", "JOIN")) {
          tables.add(token.name());
        }
        star |= token.is("*") && tokens.get(i - 1).is("SELECT", "DISTINCT", "ALL", ",", ".");
      }
    }
    hasStar = star;
  }

  public List<Part> statements() {
    return Collections.unmodifiableList(statements);
  }

  /** Guesses, without parsing, whether the script reads a table. */
  public boolean selectsFrom(String table) {
    return tables.contains(table);
  }

  /** Guesses, without parsing, whether the script reads a column. */
  public boolean mayRead(String column) {
    return hasStar || words.contains(column);
  }

  /** Words a failure that has no position: it names the statement if there are several. */
  public String describe(Part statement, String problem) {
    return statements.size() == 1
        ? problem
        : "in the statement at " + line(statement.start) + ": " + problem;
  }

  /** Words an error with its position, and adds the line in which the place is marked. */
  public String describe(Part statement, SqlError error) {
    int at = statement.start + SqlError.offset(statement.sql, error.line(), error.column());
    int lineStart = text.lastIndexOf('\n', at - 1) + 1;
    int lineEnd = text.indexOf('\n', at) < 0 ? text.length() : text.indexOf('\n', at);
    int from = Math.max(lineStart, at - EXCERPT_REACH);
    int to = Math.min(lineEnd, at + EXCERPT_REACH);
    String excerpt =
        (from > lineStart ? "..." : "")
            + text.substring(from, at)
            + ">>>"
            + text.substring(at, to)
            + (to < lineEnd ? "..." : "");
    return line(at)
        + ", column "
        + (at - lineStart + 1)
        + ": "
        + error.message()
        + "\n  "
        + excerpt.strip();
  }

  private String line(int position) {
    return (name.isEmpty() ? "" : name + ", ")
        + "line "
        + (CharMatcher.is('\n').countIn(text.substring(0, position)) + 1);
  }
}
