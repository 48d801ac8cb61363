// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli;

import dev.faqai.apps.probability.Probability;
import java.io.IOException;
import java.math.BigDecimal;
import java.sql.SQLException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Prints the probability that an inequality query has an answer. */
@Command(
    name = "probability",
    description =
        "The probability that an inequality query has an answer, if rows are present"
            + " independently.",
    customSynopsis = "faqai probability --data PATH... --column NAME --query SQL [OPTIONS]")
final class ProbabilityCommand extends Subcommand {
  @Mixin private QueryOptions query = new QueryOptions();

  @Option(
      names = "--column",
      paramLabel = "NAME",
      order = 2,
      description = "The column of each table that has its rows' probabilities. Default: p.")
  private String column = "p";

  @Option(
      names = "--budget",
      paramLabel = "STEPS",
      order = 3,
      description =
          "The most work for inequalities that form a cycle. Default: "
              + Probability.DEFAULT_BUDGET
              + ".")
  private long budget = Probability.DEFAULT_BUDGET;

  @Mixin private OutputOptions output = new OutputOptions();
  @Mixin private DataOptions data = new DataOptions();

  @Override
  void run(Console console) throws SQLException, IOException {
    if (budget < 0) {
      throw CommandException.usage("--budget must be 0 or more, not " + budget + ".");
    }
    Probability probability = Probability.withColumn(column).budget(budget);
    CommandConnection database = data.open(console);
    output.write(
        console,
        out ->
            query.run(
                database,
                (connection, sql) -> {
                  double answer;
                  try (Console.Scope unused = console.progress("Computing")) {
                    answer = probability.of(connection, sql);
                  }
                  out.write(BigDecimal.valueOf(answer).stripTrailingZeros() + "\n");
                }));
  }
}
