// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.List;

/** The outcome of one command line, run in this process. */
record Run(int exitCode, String out, String err) {
  static Run of(Object... args) {
    return withInput("", args);
  }

  static Run withInput(String input, Object... args) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    Console console =
        new Console(new ByteArrayInputStream(input.getBytes(UTF_8)), out, err, () -> false);
    int exitCode =
        Main.run(console, Arrays.stream(args).map(Object::toString).toArray(String[]::new));
    return new Run(exitCode, out.toString(UTF_8), err.toString(UTF_8));
  }

  /** Returns the lines of a run that must have succeeded in silence. */
  List<String> lines() {
    assertThat(err).isEmpty();
    assertThat(exitCode).isZero();
    return out.lines().toList();
  }

  /**
   * Returns the message of a run that must have failed with this code, briefly, with no results.
   */
  String error(int expectedCode) {
    assertThat(exitCode).as(err).isEqualTo(expectedCode);
    assertThat(out).isEmpty();
    assertThat(err).startsWith("error: ").doesNotContain("Exception");
    assertThat(err.lines()).hasSizeLessThanOrEqualTo(3);
    return err;
  }
}
