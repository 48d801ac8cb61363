// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli.server;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The check that comes before any socket is opened. */
class QueryServerTest {
  @Test
  void anAddressBeyondLoopbackNeedsUsers(@TempDir Path folder) throws IOException {
    InetAddress everywhere = InetAddress.getByAddress(new byte[4]);
    assertThatThrownBy(() -> QueryServer.checkAccess(everywhere, null))
        .hasMessageContaining("--users");
    Path users = Files.writeString(folder.resolve("users"), "# nobody yet\n");
    assertThatThrownBy(() -> QueryServer.checkAccess(everywhere, users))
        .hasMessageContaining("names no user");
    QueryServer.checkAccess(everywhere, Files.writeString(users, "ann: secret,faqai\n"));
  }
}
