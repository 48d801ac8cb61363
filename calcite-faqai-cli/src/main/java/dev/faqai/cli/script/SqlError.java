// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli.script;

import com.google.common.base.CharMatcher;
import com.google.common.base.Throwables;
import dev.faqai.file.source.FileException;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.calcite.runtime.CalciteContextException;
import org.apache.calcite.sql.parser.SqlParseException;
import org.apache.calcite.sql.parser.SqlParser;
import org.apache.calcite.sql.validate.SqlConformanceEnum;
import org.apache.commons.text.similarity.LevenshteinDistance;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/** An error of syntax or meaning, in one line, at a place in its statement counted from 1. */
@API(status = API.Status.INTERNAL)
public record SqlError(int line, int column, String message) {
  private static final Pattern NOT_FOUND =
      Pattern.compile("(Column|Object|Table) '(.*?)' not found");
  private static final int TABLES_LISTED = 12;

  /** How many tokens before the point of failure a reserved word can have misled the parser. */
  private static final int LOOK_BACK = 2;

  /** Returns null if the failure has no place in the statement. The names feed suggestions. */
  public static @Nullable SqlError of(
      Throwable failure, String sql, Collection<String> tables, Collection<String> columns) {
    if (Token.split(sql).stream().limit(1).anyMatch(first -> first.is("CREATE", "DROP", "ALTER"))) {
      return new SqlError(
          1,
          1,
          "Tables and views cannot be defined here. Name a query with WITH, or save its rows with"
              + " --output.");
    }
    for (Throwable link : Throwables.getCausalChain(failure)) {
      if (link instanceof SqlParseException syntax && syntax.getPos() != null) {
        return syntaxError(syntax, sql);
      }
      if (link instanceof CalciteContextException context
          && context.getCause() != null
          && !isFileError(context)) {
        String message = oneLine(context.getCause());
        return new SqlError(
            context.getPosLine(),
            context.getPosColumn(),
            message + suggestion(message, tables, columns));
      }
    }
    return null;
  }

  private static boolean isFileError(Throwable failure) {
    return Throwables.getCausalChain(failure).stream().anyMatch(FileException.class::isInstance);
  }

  private static String oneLine(Throwable failure) {
    String message =
        CharMatcher.whitespace().trimAndCollapseFrom(String.valueOf(failure.getMessage()), ' ');
    return message.endsWith(".") || message.endsWith("?") ? message : message + ".";
  }

  private static SqlError syntaxError(SqlParseException failure, String sql) {
    int line = failure.getPos().getLineNum();
    int column = failure.getPos().getColumnNum();
    int at = offset(sql, line, column);
    List<Token> tokens = Token.split(sql);
    int index = (int) tokens.stream().filter(token -> token.end() <= at).count();
    for (Token token : tokens) {
      if (token.text().matches("(?s)'(?:[^']++|'')*+|\"(?:[^\"]++|\"\")*+")) {
        return at(sql, token.start(), "This quote is never closed.");
      }
    }
    Token reserved = reservedName(sql, tokens, index, at);
    if (reserved != null) {
      return at(
          sql,
          reserved.start(),
          reserved.text()
              + " is a reserved word. To use it as a name, quote it: \""
              + reserved.text()
              + "\".");
    }
    String message = String.valueOf(failure.getMessage());
    if (index == tokens.size()
        || message.contains("<EOF>\" at")
        || parsedLength(sql + " x") == Integer.MAX_VALUE) {
      return at(sql, sql.length(), "The statement ends too early.");
    }
    boolean generated =
        message.startsWith("Encountered")
            || message.startsWith("Incorrect syntax")
            || message.startsWith("Lexical error");
    return new SqlError(
        line,
        column,
        generated
            ? "Syntax error near '" + tokens.get(index).text().lines().findFirst().orElse("") + "'."
            : oneLine(failure));
  }

  /** Returns a word near the failure whose quoting lets the parser get well past it. */
  private static @Nullable Token reservedName(
      String sql, List<Token> tokens, int index, int failedAt) {
    Token best = null;
    int furthest = tokens.get(Math.min(index + 1, tokens.size() - 1)).end();
    for (int i = Math.max(0, index - LOOK_BACK); i <= Math.min(index + 1, tokens.size() - 1); i++) {
      Token token = tokens.get(i);
      if (token.text().matches("[A-Za-z_]+")
          && !token.is("SELECT", "FROM", "WHERE", "JOIN", "ON", "BY", "AS", "AND", "OR")) {
        String quoted =
            sql.substring(0, token.start()) + '"' + token.text() + '"' + sql.substring(token.end());
        int reach = parsedLength(quoted) - 2;
        if (reach > Math.max(furthest - 1, failedAt)) {
          best = token;
          furthest = reach + 1;
        }
      }
    }
    return best;
  }

  private static int parsedLength(String sql) {
    try {
      SqlParser.create(
              sql,
              SqlParser.config()
                  .withParserFactory(new CommandParser())
                  .withConformance(SqlConformanceEnum.LENIENT))
          .parseStmt();
      return Integer.MAX_VALUE;
    } catch (SqlParseException e) {
      return e.getPos() == null
          ? 0
          : offset(sql, e.getPos().getLineNum(), e.getPos().getColumnNum());
    }
  }

  private static String suggestion(
      String message, Collection<String> tables, Collection<String> columns) {
    Matcher missing = NOT_FOUND.matcher(message);
    if (!missing.lookingAt() || missing.group(1).equals("Table")) {
      return "";
    }
    boolean isTable = missing.group(1).equals("Object");
    String wanted = letters(missing.group(2));

    Comparator<String> byDistance =
        Comparator.comparingInt(name -> distance(wanted, letters(name)));
    Optional<String> nearest =
        (isTable ? tables : columns)
            .stream()
                .filter(
                    name ->
                        !name.equalsIgnoreCase(missing.group(2))
                            && distance(wanted, letters(name)) <= wanted.length() / 3)
                .min(byDistance);
    if (nearest.isPresent()) {
      return " Did you mean " + asSql(nearest.get()) + "?";
    }
    if (!isTable) {
      return "";
    }
    return tables.isEmpty()
        ? " Add files with --data."
        : " The files are the tables "
            + tables.stream()
                .limit(TABLES_LISTED)
                .map(SqlError::asSql)
                .collect(Collectors.joining(", "))
            + (tables.size() > TABLES_LISTED ? ", ..." : ".");
  }

  /** Two letters that are swapped count as one slip. */
  private static int distance(String left, String right) {
    int edits = LevenshteinDistance.getDefaultInstance().apply(left, right);
    boolean sameLetters =
        Arrays.equals(left.chars().sorted().toArray(), right.chars().sorted().toArray());
    return edits == 2 && sameLetters ? 1 : edits;
  }

  private static String letters(String name) {
    return name.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\p{N}]", "");
  }

  private static String asSql(String name) {
    return name.matches("[\\p{L}_][\\p{L}\\p{N}_]*")
        ? name
        : '"' + name.replace("\"", "\"\"") + '"';
  }

  private static SqlError at(String sql, int offset, String message) {
    String before = sql.substring(0, offset);
    return new SqlError(
        CharMatcher.is('\n').countIn(before) + 1, offset - before.lastIndexOf('\n'), message);
  }

  /** Returns the position in the text of a line and column. */
  static int offset(String sql, int line, int column) {
    int start = 0;
    for (int i = 1; i < line && sql.indexOf('\n', start) >= 0; i++) {
      start = sql.indexOf('\n', start) + 1;
    }
    return Math.max(0, Math.min(sql.length(), start + column - 1));
  }
}
