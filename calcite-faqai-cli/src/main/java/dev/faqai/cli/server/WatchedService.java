// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli.server;

import java.util.Objects;
import org.apache.calcite.avatica.Meta;
import org.apache.calcite.avatica.remote.LocalService;

/** Answers one client, with a watchdog on every request that plans or runs SQL. */
final class WatchedService extends LocalService {
  private final Watchdog watchdog;
  private final Client client;

  WatchedService(Meta meta, Watchdog watchdog, Client client) {
    super(meta);
    this.watchdog = watchdog;
    this.client = client;
  }

  @Override
  public PrepareResponse apply(PrepareRequest request) {
    return watchdog.run(client, request.connectionId, null, () -> super.apply(request));
  }

  @Override
  public ExecuteResponse apply(PrepareAndExecuteRequest request) {
    return watchdog.run(
        client, request.connectionId, request.statementId, () -> super.apply(request));
  }

  @Override
  public ExecuteResponse apply(ExecuteRequest request) {
    return watchdog.run(
        client,
        request.statementHandle.connectionId,
        request.statementHandle.id,
        () -> super.apply(request));
  }

  @Override
  public FetchResponse apply(FetchRequest request) {
    return watchdog.run(
        client, request.connectionId, request.statementId, () -> super.apply(request));
  }

  @Override
  public SyncResultsResponse apply(SyncResultsRequest request) {
    return watchdog.run(
        client, request.connectionId, request.statementId, () -> super.apply(request));
  }

  @Override
  public ExecuteBatchResponse apply(PrepareAndExecuteBatchRequest request) {
    return watchdog.run(
        client, request.connectionId, request.statementId, () -> super.apply(request));
  }

  @Override
  public ExecuteBatchResponse apply(ExecuteBatchRequest request) {
    return watchdog.run(
        client, request.connectionId, request.statementId, () -> super.apply(request));
  }

  @Override
  public CloseStatementResponse apply(CloseStatementRequest request) {
    watchdog.stop(
        work -> Objects.equals(work.statementId, request.statementId), "its statement was closed.");
    return super.apply(request);
  }

  @Override
  public CloseConnectionResponse apply(CloseConnectionRequest request) {
    watchdog.stop(
        work -> Objects.equals(work.connectionId, request.connectionId),
        "its connection was closed.");
    return super.apply(request);
  }
}
