// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.apache.calcite.avatica.metrics.noop.NoopMetricsSystem;
import org.apache.calcite.avatica.remote.Handler.HandlerResponse;
import org.apache.calcite.avatica.remote.JsonHandler;
import org.apache.calcite.avatica.remote.ProtobufHandler;
import org.apache.calcite.avatica.remote.ProtobufTranslationImpl;
import org.apache.calcite.avatica.remote.Service;
import org.apache.calcite.avatica.server.AvaticaHandler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.handler.AbstractHandler;

/** Answers each request in the serialization that it came in, JSON or Protocol Buffers. */
final class RequestHandler extends AbstractHandler implements AvaticaHandler {
  private static final int MAX_REQUEST_BYTES = 16 << 20;

  private final Service service;
  private final JsonHandler json;
  private final ProtobufHandler protobuf;

  RequestHandler(Service service) {
    this.service = service;
    this.json = new JsonHandler(service, NoopMetricsSystem.getInstance());
    this.protobuf =
        new ProtobufHandler(
            service, new ProtobufTranslationImpl(), NoopMetricsSystem.getInstance());
  }

  @Override
  public void handle(
      String target, Request base, HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    base.setHandled(true);
    // Any web page can make a browser post to a loopback address, and browsers then send Origin.
    if (!request.getMethod().equals("POST") || request.getHeader("Origin") != null) {
      refuse(
          response,
          HttpServletResponse.SC_FORBIDDEN,
          "This is an Avatica server. Connect with an Avatica client, not a browser.");
      return;
    }
    byte[] body = request.getInputStream().readNBytes(MAX_REQUEST_BYTES + 1);
    if (body.length > MAX_REQUEST_BYTES) {
      refuse(
          response,
          HttpServletResponse.SC_REQUEST_ENTITY_TOO_LARGE,
          "A request may have at most " + MAX_REQUEST_BYTES + " bytes.");
    } else if (body.length > 0 && body[0] == '{') {
      HandlerResponse<String> answer = json.apply(new String(body, UTF_8));
      send(
          response,
          answer.getStatusCode(),
          "application/json;charset=utf-8",
          answer.getResponse().getBytes(UTF_8));
    } else {
      HandlerResponse<byte[]> answer = protobuf.apply(body);
      send(response, answer.getStatusCode(), "application/octet-stream", answer.getResponse());
    }
  }

  private static void refuse(HttpServletResponse response, int status, String reason)
      throws IOException {
    send(response, status, "text/plain;charset=utf-8", (reason + "\n").getBytes(UTF_8));
  }

  private static void send(HttpServletResponse response, int status, String type, byte[] body)
      throws IOException {
    response.setStatus(status);
    response.setContentType(type);
    response.getOutputStream().write(body);
  }

  @Override
  public void setServerRpcMetadata(Service.RpcMetadataResponse metadata) {
    service.setRpcMetadata(metadata);
    json.setRpcMetadata(metadata);
    protobuf.setRpcMetadata(metadata);
  }
}
