// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli;

import dev.faqai.apps.xpath.CoreXPath;
import dev.faqai.apps.xpath.XmlDocument;
import dev.faqai.apps.xpath.XmlNode;
import dev.faqai.file.source.FileException;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Prints the nodes that a path selects, or their number. */
@Command(
    name = "xpath",
    description = "Select nodes of an XML file by Core XPath, and print the path of each.",
    customSynopsis = "faqai xpath [--count] FILE EXPR")
final class XPathCommand extends Subcommand {
  @Parameters(
      index = "0",
      paramLabel = "FILE",
      description = "An XML file, or - for standard input.")
  private String file = "";

  @Parameters(
      index = "1",
      paramLabel = "EXPR",
      description = "Such as '//book[author and not(ancestor::archive)]'.")
  private String expression = "";

  @Option(
      names = {"-c", "--count"},
      order = 1,
      description = "Print only the number of nodes.")
  private boolean count;

  @Mixin private OutputOptions output = new OutputOptions();

  @Override
  void run(Console console) throws SQLException, IOException {
    CoreXPath path = CoreXPath.parse(expression);
    output.write(
        console,
        out -> {
          List<XmlNode> nodes = select(path, console);
          if (count) {
            out.write(nodes.size() + "\n");
            return;
          }
          for (XmlNode node : nodes) {
            out.write(node.path() + "\n");
          }
        });
  }

  private List<XmlNode> select(CoreXPath path, Console console) {
    try (Console.Scope unused = console.progress("Searching")) {
      return path.select(
          file.equals("-") ? XmlDocument.read(console.in()) : XmlDocument.read(Path.of(file)));
    } catch (IOException e) {
      throw CommandException.failed(file + ": " + FileException.describe(e), e);
    }
  }
}
