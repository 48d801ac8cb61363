// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli.result;

import java.io.IOException;
import org.checkerframework.checker.nullness.qual.Nullable;

/** Writes the rows of one result. */
interface RowWriter {
  void write(@Nullable String[] row) throws IOException;

  void finish() throws IOException;
}
