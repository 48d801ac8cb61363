// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli.server;

import java.io.IOException;
import org.apache.calcite.avatica.proto.Common;
import org.apache.calcite.avatica.proto.Requests;
import org.apache.calcite.avatica.remote.ProtobufTranslationImpl;
import org.apache.calcite.avatica.remote.Service;

/**
 * Avatica's messages in Protocol Buffers, with no class ever looked up by its name. Avatica finds a
 * message's own name in a fixed table, but would load the class of a cursor factory as it decodes.
 */
final class GuardedProtobuf extends ProtobufTranslationImpl {
  @Override
  public Service.Request parseRequest(byte[] bytes) throws IOException {
    Common.WireMessage message = Common.WireMessage.parseFrom(bytes);
    // No other request holds a cursor factory.
    if (message.getName().equals(Requests.ExecuteRequest.class.getName())) {
      refuseClass(
          Requests.ExecuteRequest.parseFrom(message.getWrappedMessage())
              .getStatementHandle()
              .getSignature()
              .getCursorFactory()
              .getClassName());
    }
    return super.parseRequest(bytes);
  }

  /** Fails unless the name is empty, as it is in every signature that this server hands out. */
  static void refuseClass(String name) {
    if (!name.isEmpty()) {
      throw new IllegalArgumentException(
          "A request cannot name a Java class, such as '"
              + name
              + "'. Send the statement's handle as the server gave it.");
    }
  }
}
