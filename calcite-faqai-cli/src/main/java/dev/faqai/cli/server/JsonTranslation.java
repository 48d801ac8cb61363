// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import java.io.IOException;
import org.apache.calcite.avatica.remote.JsonService;
import org.apache.calcite.avatica.remote.ProtobufTranslation;
import org.apache.calcite.avatica.remote.Service;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * Avatica's messages in JSON, with no class ever looked up by its name. Avatica's own JSON handler
 * takes no other mapper, and the interface, despite its name, only turns bytes into messages.
 */
final class JsonTranslation implements ProtobufTranslation {
  /** White space, and what byte-order marks and the wide encodings put before a brace. */
  private static final String PADDING = " \t\r\n\0\u00ef\u00bb\u00bf\u00fe\u00ff";

  private final ObjectMapper mapper =
      JsonService.MAPPER
          .copy()
          .registerModule(new SimpleModule().addDeserializer(Class.class, new NoClasses()));

  /**
   * Whether a request is in JSON. One in Protocol Buffers starts with a line feed too, but then
   * come the length of a message's name, which is less than the code of a brace, and that name.
   */
  static boolean recognizes(byte[] request) {
    for (byte next : request) {
      if (PADDING.indexOf(Byte.toUnsignedInt(next)) < 0) {
        return next == '{';
      }
    }
    return false;
  }

  @Override
  public Service.Request parseRequest(byte[] bytes) throws IOException {
    return mapper.readValue(bytes, Service.Request.class);
  }

  @Override
  public Service.Response parseResponse(byte[] bytes) throws IOException {
    return mapper.readValue(bytes, Service.Response.class);
  }

  @Override
  public byte[] serializeRequest(Service.Request request) throws IOException {
    return mapper.writeValueAsBytes(request);
  }

  @Override
  public byte[] serializeResponse(Service.Response response) throws IOException {
    return mapper.writeValueAsString(response).getBytes(UTF_8);
  }

  /** Reads every field whose type is {@link Class}. */
  private static final class NoClasses extends JsonDeserializer<@Nullable Class<?>> {
    @Override
    public @Nullable Class<?> deserialize(JsonParser parser, DeserializationContext context)
        throws IOException {
      GuardedProtobuf.refuseClass(parser.getText());
      return null;
    }
  }
}
