// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli.script;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TokenTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "'it''s; -- x'",
        "'\\'",
        "E'it\\'s;'",
        "\"a \"\"b\"\";\"",
        "/*+ hint; */",
        "größe_$1"
      })
  void aStringAQuotedNameAHintOrAWordIsOneToken(String text) {
    assertThat(Token.split(" " + text + ";"))
        .containsExactly(new Token(text, 1), new Token(";", text.length() + 1));
  }

  @Test
  void commentsAreLeftOutEvenIfNeverClosed() {
    assertThat(Token.split("a -- '\rb // \"\nc /* \n */ - d /* e"))
        .map(Token::text)
        .containsExactly("a", "b", "c", "-", "d");
  }

  @Test
  void anOpenQuoteOfAnyLengthRunsToTheEnd() {
    String open = "'" + "a'';\n".repeat(50_000);
    assertThat(Token.split(open)).containsExactly(new Token(open, 0));
  }

  @Test
  void aQuotedWordIsANameAndNoKeyword() {
    assertThat(new Token("\"a\"\"b\"", 0).name()).isEqualTo("a\"b");
    assertThat(Token.split("from \"from\""))
        .map(token -> token.is("FROM"))
        .containsExactly(true, false);
  }
}
