// SPDX-License-Identifier: Apache-2.0
package dev.faqai.file.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.faqai.file.source.FileException;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/** A possibly gzipped file and its encoding. Bytes that do not fit the encoding are an error. */
@API(status = API.Status.INTERNAL)
public record TextFile(Path path, Charset encoding) {
  private static final int BUFFER_SIZE = 1 << 16;

  /** Western words have few accents in a row; other scripts are nothing but high bytes. */
  private static final int LONGEST_WESTERN_RUN = 3;

  /** In true Windows-1252, bytes that happen to form a UTF-8 character are rarer than this. */
  private static final int ACCENTS_PER_COINCIDENCE = 20;

  /** Takes the encoding that the first bytes show, else the given one, else UTF-8. */
  static TextFile of(Path path, @Nullable Charset given) throws IOException {
    try (InputStream bytes = bytes(path)) {
      byte[] head = bytes.readNBytes(4);
      if (startsWith(head, 'P', 'K', 3, 4) || startsWith(head, 0xd0, 0xcf, 0x11, 0xe0)) {
        throw new FileException(path, "this is a workbook or an archive. Save the table as CSV.");
      }
      return new TextFile(path, encodingOf(head, given));
    }
  }

  /** Decodes a short text, such as a script, by its byte-order mark or else as UTF-8. */
  public static String decode(byte[] bytes) throws CharacterCodingException {
    String text = encodingOf(bytes, null).newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    return text.startsWith("\ufeff") ? text.substring(1) : text;
  }

  private static Charset encodingOf(byte[] head, @Nullable Charset given) {
    if (startsWith(head, 0xef, 0xbb, 0xbf)) {
      return UTF_8;
    }
    if (startsWith(head, 0xff, 0xfe, 0, 0) || startsWith(head, 0, 0, 0xfe, 0xff)) {
      return Charset.forName("UTF-32");
    }
    if (startsWith(head, 0xff, 0xfe) || startsWith(head, 0xfe, 0xff)) {
      return StandardCharsets.UTF_16;
    }
    if (given != null) {
      return given;
    }
    if (head.length >= 4 && (head[0] == 0) != (head[1] == 0)) {
      return head[0] == 0 ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
    }
    return UTF_8;
  }

  /** Opens the text, after its byte-order mark. */
  Reader open() throws IOException {
    InputStream bytes = bytes(path);
    bytes.mark(3);
    if (!startsWith(bytes.readNBytes(3), 0xef, 0xbb, 0xbf)) {
      bytes.reset();
    }
    return new InputStreamReader(bytes, encoding.newDecoder());
  }

  /** Returns this file, which is not UTF-8, as Windows-1252 if that is plausible. */
  TextFile asWestern() throws IOException {
    long line = 1;
    long firstBadLine = 0;
    long validCharacters = 0;
    long badBytes = 0;
    int awaited = 0;
    int run = 0;
    boolean western = true;
    try (InputStream bytes = bytes(path)) {
      byte[] buffer = new byte[BUFFER_SIZE];
      for (int count = bytes.read(buffer); count >= 0; count = bytes.read(buffer)) {
        for (int i = 0; i < count; i++) {
          int b = buffer[i] & 0xff;
          run = b < 0x80 ? 0 : run + 1;
          western &= run <= LONGEST_WESTERN_RUN;
          if (awaited > 0 && b >> 6 == 2) {
            validCharacters += --awaited == 0 ? 1 : 0;
            continue;
          }
          boolean lead = b >= 0xc2 && b <= 0xf4;
          if (awaited > 0 || (b >= 0x80 && !lead)) {
            firstBadLine = badBytes++ == 0 ? line : firstBadLine;
          }
          awaited = !lead ? 0 : b < 0xe0 ? 1 : b < 0xf0 ? 2 : 3;
          line += b == '\n' ? 1 : 0;
        }
      }
    }
    if (!western || validCharacters * ACCENTS_PER_COINCIDENCE > badBytes) {
      throw new FileException(
          path,
          firstBadLine == 0 ? line : firstBadLine,
          "the text is not valid UTF-8, and does not look like Windows-1252. Name its encoding, as"
              + " in --encoding windows-1251, or save it as UTF-8.");
    }
    return new TextFile(path, Charset.forName("windows-1252"));
  }

  private static InputStream bytes(Path path) throws IOException {
    InputStream bytes = new BufferedInputStream(Files.newInputStream(path), BUFFER_SIZE);
    try {
      bytes.mark(2);
      boolean gzipped = startsWith(bytes.readNBytes(2), 0x1f, 0x8b);
      bytes.reset();
      return gzipped
          ? new BufferedInputStream(new GZIPInputStream(bytes, BUFFER_SIZE), BUFFER_SIZE)
          : bytes;
    } catch (IOException e) {
      bytes.close();
      throw e;
    }
  }

  private static boolean startsWith(byte[] bytes, int... prefix) {
    return bytes.length >= prefix.length
        && IntStream.range(0, prefix.length).allMatch(i -> (bytes[i] & 0xff) == prefix[i]);
  }
}
