// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli.script;

import static java.util.Objects.requireNonNull;

import java.io.Reader;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.fun.SqlLikeOperator;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlAbstractParserImpl;
import org.apache.calcite.sql.parser.SqlParserImplFactory;
import org.apache.calcite.sql.parser.babel.SqlBabelParserImpl;
import org.apache.calcite.sql.util.SqlShuttle;
import org.apache.calcite.util.SourceStringReader;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/** Makes Calcite's Babel parser, with everyday column names and an ILIKE for all scripts. */
@API(status = API.Status.INTERNAL)
public final class CommandParser implements SqlParserImplFactory {
  @Override
  public SqlAbstractParserImpl getParser(Reader sql) {
    SqlBabelParserImpl parser =
        new SqlBabelParserImpl(sql) {
          @Override
          public SqlNode parseSqlStmtEof() throws Exception {
            return requireNonNull(super.parseSqlStmtEof().accept(new UnicodeIlike()));
          }
        };
    parser.token_source = new EverydayNames(parser.token_source);
    if (sql instanceof SourceStringReader source) {
      parser.setOriginalSql(source.getSourceString());
    }
    return parser;
  }

  /** Turns ILIKE, which in Calcite ignores the case of ASCII letters only, into LIKE on LOWER. */
  private static final class UnicodeIlike extends SqlShuttle {
    @Override
    public @Nullable SqlNode visit(SqlCall original) {
      SqlNode node = super.visit(original);
      if (!(node instanceof SqlCall call
          && call.getOperator() instanceof SqlLikeOperator like
          && like.getName().endsWith("ILIKE"))) {
        return node;
      }
      SqlOperator operator =
          like.isNegated() ? SqlStdOperatorTable.NOT_LIKE : SqlStdOperatorTable.LIKE;
      return operator.createCall(
          call.getParserPosition(),
          call.getOperandList().stream()
              .map(
                  operand ->
                      SqlStdOperatorTable.LOWER.createCall(operand.getParserPosition(), operand))
              .toList());
    }
  }
}
