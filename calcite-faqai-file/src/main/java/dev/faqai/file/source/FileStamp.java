// SPDX-License-Identifier: Apache-2.0
package dev.faqai.file.source;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apiguardian.api.API;

/** The size and age of a file, so that columns read at different times are of the same rows. */
@API(status = API.Status.INTERNAL)
public record FileStamp(Path file, long size, long modified) {
  public static FileStamp of(Path file) throws IOException {
    return new FileStamp(file, Files.size(file), Files.getLastModifiedTime(file).toMillis());
  }

  /** Fails if the file has been written since this stamp was taken. */
  public void checkUnchanged() throws IOException {
    if (!equals(of(file))) {
      throw new FileException(
          file, "the file changed after it was opened. Start again to read the new contents.");
    }
  }
}
