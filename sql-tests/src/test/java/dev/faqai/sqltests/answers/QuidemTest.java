// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.answers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.faqai.sqltests.support.Database;
import dev.faqai.sqltests.support.Prepared;
import java.io.IOException;
import java.io.StringReader;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.Stream;
import net.hydromatic.quidem.AbstractCommand;
import net.hydromatic.quidem.Quidem;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs the Quidem scripts on the {@link Samples}, once on the driver and once on stock Calcite, so
 * that the rows in a script are always stock's. What a script printed is left in target/scripts.
 *
 * <p>Two commands check the plan of the last query on the driver. {@code !rewritten TEXT} wants the
 * operator, and any given text, in the plan. {@code !stock} wants exactly stock Calcite's plan.
 */
class QuidemTest {
  private static final Path SCRIPTS = Path.of("src", "test", "resources", "scripts");
  private static final Path OUTPUT = Path.of("target", "scripts");

  static List<String> scripts() throws IOException {
    try (Stream<Path> files = Files.list(SCRIPTS)) {
      return files.map(file -> file.getFileName().toString()).sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("scripts")
  void driverFollows(String script) throws IOException {
    check(script, true);
  }

  @ParameterizedTest
  @MethodSource("scripts")
  void stockCalciteConfirms(String script) throws IOException {
    check(script, false);
  }

  private static void check(String script, boolean onDriver) throws IOException {
    String text = Files.readString(SCRIPTS.resolve(script));
    Session session = new Session(onDriver);
    StringWriter output = new StringWriter();
    new Quidem(
            Quidem.configBuilder()
                .withReader(new StringReader(text))
                .withWriter(output)
                .withConnectionFactory(session::connect)
                .withCommandHandler((lines, content, line) -> session.command(lines, line))
                .build())
        .execute();
    Path printed = Files.createDirectories(OUTPUT).resolve(onDriver ? script : "stock-" + script);
    Files.writeString(printed, output.toString());
    assertThat(printed).hasSameTextualContentAs(SCRIPTS.resolve(script));
  }

  /** The connections and the commands of one run of a script. */
  private static final class Session {
    private final boolean onDriver;
    private Database current;

    Session(boolean onDriver) {
      this.onDriver = onDriver;
    }

    Connection connect(String name, boolean reference) throws SQLException {
      if (reference) {
        return null;
      }
      Database database =
          switch (name) {
            case "force" -> Database.forced();
            case "auto" -> Database.auto();
            case "off" -> Database.auto().with("faqaiMode", "OFF");
            case "top-down" -> Database.forced().with("topDownGeneralDecorrelationEnabled", true);
            case "postgresql" -> Database.forced().with("fun", "standard,postgresql");
            case "wide" -> Database.forced().with("typeSystem", "dev.faqai.FaqAiTypeSystem");
            default -> throw new IllegalArgumentException("No database is called " + name);
          };
      current = database.withTables(Samples.tables());
      return (onDriver ? current : current.stock()).connect();
    }

    AbstractCommand command(List<String> lines, String line) {
      if (!line.startsWith("rewritten") && !line.equals("stock")) {
        return null;
      }
      List<String> echoed = List.copyOf(lines);
      return new AbstractCommand() {
        @Override
        public void execute(Context context, boolean execute) throws SQLException {
          if (execute && onDriver) {
            String sql = context.previousSqlCommand().sql;
            String plan = Prepared.explain(context.connection(), sql);
            if (!satisfies(sql, plan, line)) {
              context.writer().print(plan);
            }
          }
          context.echo(echoed);
        }
      };
    }

    private boolean satisfies(String sql, String plan, String command) throws SQLException {
      if (command.equals("stock")) {
        return plan.equals(current.stock().explain(sql));
      }
      return plan.contains(Prepared.OPERATOR)
          && plan.contains(command.substring("rewritten".length()).strip());
    }
  }
}
