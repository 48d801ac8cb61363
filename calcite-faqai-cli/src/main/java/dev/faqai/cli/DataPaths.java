// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Stack;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;

/** Takes the paths after {@code --data} up to the next option or script. */
final class DataPaths implements CommandLine.IParameterConsumer {
  @Override
  @SuppressWarnings("JdkObsolete") // Stack is picocli's choice.
  public void consumeParameters(Stack<String> args, ArgSpec option, CommandSpec command) {
    if (args.isEmpty() || args.peek().startsWith("-")) {
      throw new CommandLine.ParameterException(
          command.commandLine(), "--data needs a file or a folder.");
    }
    List<String> paths =
        new ArrayList<>(Objects.requireNonNullElse(option.<List<String>>getValue(), List.of()));
    do {
      paths.add(args.pop());
    } while (!args.isEmpty()
        && !args.peek().startsWith("-")
        && !args.peek().toLowerCase(Locale.ROOT).endsWith(".sql"));
    option.setValue(paths);
  }
}
