// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli.server;

import java.util.Objects;
import java.util.function.Supplier;
import org.apache.calcite.avatica.Meta;
import org.apache.calcite.avatica.remote.LocalService;
import org.checkerframework.checker.nullness.qual.Nullable;

/** Answers one client, with a watchdog on every request that plans or runs SQL. */
final class WatchedService extends LocalService {
  private final Watchdog watchdog;
  private final Client client;

  WatchedService(Meta meta, Watchdog watchdog, Client client) {
    super(meta);
    this.watchdog = watchdog;
    this.client = client;
  }

  private <T> T watch(String connectionId, @Nullable Integer statementId, Supplier<T> answer) {
    return watchdog.run(client, connectionId, statementId, answer);
  }

  @Override
  public PrepareResponse apply(PrepareRequest request) {
    return watch(request.connectionId, null, () -> super.apply(request));
  }

  @Override
  public ExecuteResponse apply(PrepareAndExecuteRequest request) {
    return watch(request.connectionId, request.statementId, () -> super.apply(request));
  }

  @Override
  public ExecuteResponse apply(ExecuteRequest request) {
    Meta.StatementHandle statement = request.statementHandle;
    return watch(statement.connectionId, statement.id, () -> super.apply(request));
  }

  @Override
  public FetchResponse apply(FetchRequest request) {
    return watch(request.connectionId, request.statementId, () -> super.apply(request));
  }

  @Override
  public SyncResultsResponse apply(SyncResultsRequest request) {
    return watch(request.connectionId, request.statementId, () -> super.apply(request));
  }

  @Override
  public ExecuteBatchResponse apply(PrepareAndExecuteBatchRequest request) {
    return watch(request.connectionId, request.statementId, () -> super.apply(request));
  }

  @Override
  public ExecuteBatchResponse apply(ExecuteBatchRequest request) {
    return watch(request.connectionId, request.statementId, () -> super.apply(request));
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
