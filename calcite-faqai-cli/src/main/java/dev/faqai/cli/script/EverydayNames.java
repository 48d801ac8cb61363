// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli.script;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Set;
import org.apache.calcite.sql.parser.babel.SqlBabelParserImplTokenManager;
import org.apache.calcite.sql.parser.babel.Token;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * Hands the parser date, time, timestamp and user as names wherever they cannot be a type or a
 * literal, and likewise any word after a dot. Babel reserves the first three, and takes a bare user
 * for the name of the session's user.
 */
final class EverydayNames extends SqlBabelParserImplTokenManager {
  private static final Set<Integer> NAMES = Set.of(DATE, TIME, TIMESTAMP, USER);
  private static final Set<Integer> CASTS = Set.of(CAST, SAFE_CAST, TRY_CAST);
  private static final Set<Integer> BEFORE_TYPE =
      Set.of(IDENTIFIER, QUOTED_IDENTIFIER, INFIX_CAST, RETURNING);
  private static final Set<Integer> AFTER_KEYWORD =
      Set.of(QUOTED_STRING, LPAREN, ZONE, WITH, WITHOUT);

  private final SqlBabelParserImplTokenManager lexer;

  /** For each open parenthesis, whether it belongs to a cast. */
  private final Deque<Boolean> inCast = new ArrayDeque<>();

  private int previous = EOF;
  private @Nullable Token next;

  EverydayNames(SqlBabelParserImplTokenManager lexer) {
    super(null);
    this.lexer = lexer;
  }

  @Override
  public void SwitchTo(int state) {
    lexer.SwitchTo(state);
  }

  @Override
  public Token getNextToken() {
    Token token = next == null ? lexer.getNextToken() : next;
    next = null;
    if (token.kind == LPAREN) {
      inCast.push(CASTS.contains(previous));
    } else if (token.kind == RPAREN) {
      inCast.poll();
    } else if (isName(token)) {
      token.kind = QUOTED_IDENTIFIER;
      token.image = '"' + token.image + '"';
    }
    previous = token.kind;
    return token;
  }

  private boolean isName(Token token) {
    if (previous == DOT) {
      return token.kind != IDENTIFIER && token.image.matches("[A-Za-z_]+");
    }
    boolean isType =
        BEFORE_TYPE.contains(previous) || (previous == AS && Boolean.TRUE.equals(inCast.peek()));
    if (isType || !NAMES.contains(token.kind)) {
      return false;
    }
    next = lexer.getNextToken();
    return !AFTER_KEYWORD.contains(next.kind);
  }
}
