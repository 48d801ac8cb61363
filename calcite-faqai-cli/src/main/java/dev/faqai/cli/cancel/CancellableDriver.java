// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli.cancel;

import dev.faqai.jdbc.Driver;
import org.apache.calcite.jdbc.CalcitePrepare;
import org.apiguardian.api.API;

/** The driver, with statements that stop soon after they are cancelled, whatever their plan. */
@API(status = API.Status.INTERNAL)
public final class CancellableDriver extends Driver {
  @Override
  public CalcitePrepare createPrepare() {
    CalcitePrepare prepare = super.createPrepare();
    return Proxies.around(
        CalcitePrepare.class,
        prepare,
        (method, arguments, proceed) -> {
          if (method.getName().equals("prepareSql")) {
            arguments[0] = withCheckpoints((CalcitePrepare.Context) arguments[0]);
          }
          return proceed.call();
        });
  }

  private static CalcitePrepare.Context withCheckpoints(CalcitePrepare.Context context) {
    return context.spark().enabled()
        ? context
        : Proxies.around(
            CalcitePrepare.Context.class,
            context,
            (method, arguments, proceed) ->
                method.getName().equals("spark") ? new CheckpointCompiler() : proceed.call());
  }
}
