// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.apache.calcite.avatica.Meta;
import org.apache.calcite.avatica.metrics.noop.NoopMetricsSystem;
import org.apache.calcite.avatica.remote.Handler.HandlerResponse;
import org.apache.calcite.avatica.remote.ProtobufHandler;
import org.apache.calcite.avatica.remote.ProtobufTranslation;
import org.apache.calcite.avatica.remote.Service;
import org.apache.calcite.avatica.server.AvaticaHandler;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.handler.AbstractHandler;

/** Answers each request in the serialization that it came in, JSON or Protocol Buffers. */
final class RequestHandler extends AbstractHandler implements AvaticaHandler {
  private static final int MAX_REQUEST_BYTES = 16 << 20;

  private final Meta meta;
  private final Watchdog watchdog;
  private final ProtobufTranslation json = new JsonTranslation();
  private final ProtobufTranslation protobuf = new GuardedProtobuf();
  private volatile Service.@Nullable RpcMetadataResponse metadata;

  RequestHandler(Meta meta, Watchdog watchdog) {
    this.meta = meta;
    this.watchdog = watchdog;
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
      return;
    }
    boolean isJson = JsonTranslation.recognizes(body);
    Client client = new Client(base.getHttpChannel().getEndPoint());
    HandlerResponse<byte[]> answer = answer(client, isJson ? json : protobuf, body);
    if (client.hasSentMore()) {
      response.setHeader("Connection", "close");
    }
    send(
        response,
        answer.getStatusCode(),
        isJson ? "application/json;charset=utf-8" : "application/octet-stream",
        answer.getResponse());
  }

  private HandlerResponse<byte[]> answer(
      Client client, ProtobufTranslation translation, byte[] body) {
    Service service = new WatchedService(meta, watchdog, client);
    service.setRpcMetadata(metadata);
    ProtobufHandler handler =
        new ProtobufHandler(service, translation, NoopMetricsSystem.getInstance());
    handler.setRpcMetadata(metadata);
    return handler.apply(body);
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
    this.metadata = metadata;
  }
}
