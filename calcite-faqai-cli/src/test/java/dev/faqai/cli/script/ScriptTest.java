// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli.script;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScriptTest {
  @Test
  void aStatementRunsFromItsFirstTokenToItsLast() {
    assertThat(new Script("", "/* a */ b /* c */ d -- e\n; ;f").statements())
        .containsExactly(new Script.Part("b /* c */ d", 8), new Script.Part("f", 28));
    assertThat(new Script("", " ; -- nothing").statements()).isEmpty();
  }

  @Test
  void tablesAreTheNamesAfterFromAndJoin() {
    Script script = new Script("", "SELECT a FROM B join \"c d\" ON e = 'FROM f' -- FROM g");
    assertThat(Stream.of("a", "b", "c d", "e", "f", "g").filter(script::selectsFrom))
        .containsExactly("b", "c d");
  }

  @Test
  void columnsAreItsWordsInAnyCaseWithAccentsComposed() {
    Script script = new Script("", "SELECT A, \"cafe\u0301\", 'b' FROM t -- c");
    assertThat(Stream.of("a", "café", "b", "c").filter(script::mayRead))
        .containsExactly("a", "café");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "*|true",
        "DISTINCT *|true",
        "a, *|true",
        "t.*|true",
        "COUNT(*)|false",
        "a * 2|false"
      })
  void onlyAStarInPlaceOfColumnsMayReadThemAll(String list, boolean all) {
    assertThat(new Script("", "SELECT " + list + " FROM t").mayRead("other")).isEqualTo(all);
  }

  @Test
  void aFailureNamesItsStatementOnlyAmongSeveral() {
    Script one = new Script("s.sql", "\na;");
    Script two = new Script("s.sql", "a;\n\nb");
    assertThat(one.describe(one.statements().get(0), "Bad.")).isEqualTo("Bad.");
    assertThat(two.describe(two.statements().get(1), "Bad."))
        .isEqualTo("in the statement at s.sql, line 3: Bad.");
  }

  @Test
  void anErrorsColumnCountsFromTheScriptsLineOfWhichALongOneIsCut() {
    Script script = new Script("", "a".repeat(99) + ";b" + "c".repeat(99));
    assertThat(script.describe(script.statements().get(1), new SqlError(1, 2, "Bad.")))
        .matches("line 1, column 102: Bad\\.\n  \\.{3}a{48};b>>>c{50}\\.{3}");
  }
}
