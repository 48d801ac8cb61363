// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli.script;

import static org.assertj.core.api.Assertions.assertThat;

import org.apache.calcite.avatica.util.Casing;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.parser.SqlParseException;
import org.apache.calcite.sql.parser.SqlParser;
import org.apache.calcite.sql.parser.SqlParserImplFactory;
import org.apache.calcite.sql.parser.babel.SqlBabelParserImpl;
import org.apache.calcite.sql.validate.SqlConformanceEnum;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A statement must parse as its plain spelling does in Calcite's own Babel parser. */
class CommandParserTest {
  static SqlNode parse(String sql, SqlParserImplFactory parser) throws SqlParseException {
    return SqlParser.create(
            sql,
            SqlParser.config()
                .withParserFactory(parser)
                .withUnquotedCasing(Casing.UNCHANGED)
                .withConformance(SqlConformanceEnum.LENIENT))
        .parseStmt();
  }

  private static void assertParsesAs(String list, String plain) throws SqlParseException {
    assertThat(parse("SELECT " + list, new CommandParser()))
        .hasToString(parse("SELECT " + plain, SqlBabelParserImpl.FACTORY).toString());
  }

  /** The quoted words are the names. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "MAX(\"date\") AS \"time\", \"User\"",
        "t.\"select\", t.\"group\", t.* FROM t",
        "EXTRACT(YEAR FROM \"timestamp\")",
        "CAST((SELECT a AS \"date\") AS DATE) AS \"date\"",
        "CAST(COALESCE(\"time\", b) AS TIME WITH LOCAL TIME ZONE)",
        "DATE(\"timestamp\"), TIME '10:00:00'",
        "JSON_VALUE(j, '$.a' RETURNING DATE)",
        "* FROM a JOIN b USING (\"date\") GROUP BY \"user\""
      })
  void everydayWordsAreNamesUnlessTheyAreTypesOrLiterals(String quoted) throws SqlParseException {
    assertParsesAs(quoted.replace("\"", ""), quoted);
  }

  @Test
  void ilikeIsLikeOnLowerCaseAtAnyDepth() throws SqlParseException {
    assertParsesAs(
        "(SELECT a ILIKE b), a NOT ILIKE b ESCAPE '!', a LIKE b",
        "(SELECT LOWER(a) LIKE LOWER(b)), LOWER(a) NOT LIKE LOWER(b) ESCAPE LOWER('!'), a LIKE b");
  }
}
