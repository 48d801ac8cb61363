// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli;

import java.util.Objects;
import picocli.CommandLine;

/** Reads the version from the jar's manifest. */
final class Version implements CommandLine.IVersionProvider {
  static String text() {
    return "faqai "
        + Objects.requireNonNullElse(
            Version.class.getPackage().getImplementationVersion(), "(unpackaged)");
  }

  @Override
  public String[] getVersion() {
    return new String[] {text()};
  }
}
