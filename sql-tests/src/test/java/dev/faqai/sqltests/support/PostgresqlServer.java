// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Splitter;
import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;

/**
 * A PostgreSQL server from the installed programs, on loopback and in a temporary folder. The tests
 * of one JVM share it, and it stops with that JVM.
 */
public final class PostgresqlServer {
  private static final String LOOPBACK = "127.0.0.1";
  private static final String USER = "tester";
  private static final Path DEBIAN_VERSIONS = Path.of("/usr/lib/postgresql");

  /** PostgreSQL refuses to run as root. */
  private static final boolean IS_ROOT = System.getProperty("user.name").equals("root");

  private static final String UNPRIVILEGED_USER = "nobody";

  private static PostgresqlServer shared;

  private final Path programs = findPrograms();
  private final Path folder = Files.createTempDirectory("faqai-postgresql");
  private final String password = UUID.randomUUID().toString();
  private final int port = freePort();
  private int databases;

  private PostgresqlServer() throws IOException {
    Runtime.getRuntime().addShutdownHook(new Thread(this::stop));
    Files.writeString(folder.resolve("password"), password);
    if (IS_ROOT) {
      execute(List.of("chown", "-R", UNPRIVILEGED_USER, folder.toString()));
    }
    run(
        "initdb",
        "--username=" + USER,
        "--pwfile=password",
        "--auth=scram-sha-256",
        "--encoding=UTF8",
        "--locale=C",
        "--no-sync");
    Files.writeString(
        folder.resolve("data/postgresql.auto.conf"),
        """
        listen_addresses = '%s'
        port = %d
        unix_socket_directories = ''
        fsync = off
        jit = off
        """
            .formatted(LOOPBACK, port));
    run("pg_ctl", "--log=log", "--wait", "start");
  }

  /** Returns an empty database, and starts the server if this is the first. */
  public static synchronized RemoteDatabase newDatabase() throws IOException, SQLException {
    if (shared == null) {
      shared = new PostgresqlServer();
    }
    String name = "test" + shared.databases++;
    try (RemoteDatabase maintenance = shared.open("postgres")) {
      maintenance.execute("CREATE DATABASE " + name);
    }
    return shared.open(name);
  }

  private RemoteDatabase open(String database) throws SQLException {
    String url = "jdbc:postgresql://%s:%d/%s?sslmode=disable".formatted(LOOPBACK, port, database);
    return new RemoteDatabase(url, USER, password);
  }

  private void stop() {
    try {
      if (Files.exists(folder.resolve("data/postmaster.pid"))) {
        run("pg_ctl", "--mode=immediate", "--wait", "stop");
      }
      MoreFiles.deleteRecursively(folder, RecursiveDeleteOption.ALLOW_INSECURE);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void run(String program, String... arguments) throws IOException {
    List<String> command = new ArrayList<>();
    if (IS_ROOT) {
      command.addAll(List.of("runuser", "-u", UNPRIVILEGED_USER, "--"));
    }
    command.addAll(List.of(programs.resolve(program).toString(), "--pgdata=data"));
    command.addAll(List.of(arguments));
    execute(command);
  }

  private void execute(List<String> command) throws IOException {
    Process process =
        new ProcessBuilder(command).directory(folder.toFile()).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    if (process.onExit().join().exitValue() != 0) {
      Path log = folder.resolve("log");
      throw new IOException(
          command + " failed:\n" + output + (Files.exists(log) ? Files.readString(log) : ""));
    }
  }

  /** Looks on the PATH, and then where Debian keeps each version, the newest first. */
  private static Path findPrograms() throws IOException {
    List<Path> candidates = new ArrayList<>();
    Splitter.on(File.pathSeparator)
        .split(System.getenv("PATH"))
        .forEach(entry -> candidates.add(Path.of(entry)));
    if (Files.isDirectory(DEBIAN_VERSIONS)) {
      try (Stream<Path> versions = Files.list(DEBIAN_VERSIONS)) {
        versions
            .sorted(Comparator.reverseOrder())
            .forEach(version -> candidates.add(version.resolve("bin")));
      }
    }
    return candidates.stream()
        .filter(bin -> Files.isExecutable(bin.resolve("initdb")))
        .findFirst()
        .orElseThrow(
            () ->
                new IOException(
                    "No initdb is on the PATH or under "
                        + DEBIAN_VERSIONS
                        + "; install PostgreSQL"))
        .toAbsolutePath();
  }

  private static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getByName(LOOPBACK))) {
      return socket.getLocalPort();
    }
  }
}
