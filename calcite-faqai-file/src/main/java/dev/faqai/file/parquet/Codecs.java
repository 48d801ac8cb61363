// SPDX-License-Identifier: Apache-2.0
package dev.faqai.file.parquet;

import dev.faqai.file.source.FileException;
import io.airlift.compress.Decompressor;
import io.airlift.compress.lz4.Lz4Decompressor;
import io.airlift.compress.snappy.SnappyDecompressor;
import io.airlift.compress.zstd.ZstdDecompressor;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.compression.CompressionCodecFactory;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;

/** Decompresses pages in plain Java; Parquet's own factory takes its codecs from Hadoop. */
final class Codecs implements CompressionCodecFactory {
  private final Path file;

  Codecs(Path file) {
    this.file = file;
  }

  @Override
  public BytesInputDecompressor getDecompressor(CompressionCodecName codec) {
    return switch (codec) {
      case UNCOMPRESSED -> (PageDecompressor) (page, size) -> page;
      case GZIP -> (PageDecompressor) Codecs::gunzip;
      case SNAPPY -> using(new SnappyDecompressor());
      case ZSTD -> using(new ZstdDecompressor());
      case LZ4_RAW -> using(new Lz4Decompressor());
      default ->
          throw new FileException(
              file,
              codec
                  + " compression is not supported. Write the file with Snappy, Zstandard, gzip or"
                  + " raw LZ4.");
    };
  }

  private static byte[] gunzip(byte[] page, int size) throws IOException {
    try (InputStream bytes = new GZIPInputStream(new ByteArrayInputStream(page))) {
      return bytes.readNBytes(size);
    }
  }

  private static PageDecompressor using(Decompressor decompressor) {
    return (page, size) -> {
      byte[] result = new byte[size];
      if (size > 0 && decompressor.decompress(page, 0, page.length, result, 0, size) != size) {
        throw new EOFException();
      }
      return result;
    };
  }

  @Override
  public BytesInputCompressor getCompressor(CompressionCodecName codec) {
    throw new UnsupportedOperationException("files are only read");
  }

  @Override
  public void release() {}

  /** A decompressor of byte arrays, which holds nothing to release. */
  private interface PageDecompressor extends BytesInputDecompressor {
    byte[] expand(byte[] page, int size) throws IOException;

    @Override
    default BytesInput decompress(BytesInput page, int size) throws IOException {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream((int) page.size());
      page.writeAllTo(bytes);
      return BytesInput.from(expand(bytes.toByteArray(), size));
    }

    @Override
    default void decompress(ByteBuffer input, int inputSize, ByteBuffer output, int size)
        throws IOException {
      byte[] page = new byte[inputSize];
      input.get(page);
      output.put(expand(page, size));
    }

    @Override
    default void release() {}
  }
}
