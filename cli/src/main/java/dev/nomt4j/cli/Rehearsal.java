package dev.nomt4j.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.nomt4j.cli.command.Console;
import dev.nomt4j.cli.command.Subcommand;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.nio.file.Path;

/**
 * Runs the everyday commands once, in a scratch directory. The launcher records the classes that
 * this loads, and archives them so that later runs start sooner.
 */
final class Rehearsal {
  private static final String KEY = Subcommand.EXAMPLE_KEY;

  private Rehearsal() {}

  /** Takes the kind of commands, {@code keys} or {@code sql}, and the directory. */
  public static void main(String[] args) {
    String db = Path.of(args[1], "db").toString();
    if (args[0].equals("sql")) {
      run("CREATE TABLE t (k INT PRIMARY KEY, v TEXT)", "sql", db, "-");
      run("k,v\n1,a\n", "load", db, "t", "-");
      run("SELECT v, count(*) FROM t WHERE k > 0 GROUP BY v ORDER BY v", "sql", db, "-");
    } else {
      run("{\"changes\": {\"" + KEY + "\": \"0x01\"}}", "apply", db, "-");
      run("", "put", db, KEY, "0x02");
      run("", "get", db, KEY, "--at", "1");
      run("", "put", db, "alice", "100", "--text");
      run("", "get", db, "alice", "--text");
      run("", "root", db);
      run("", "scan", db);
      run("", "stats", db);
      run("", "prove", db, KEY);
    }
    System.exit(0);
  }

  private static void run(String input, String... command) {
    InputStream in = new ByteArrayInputStream(input.getBytes(UTF_8));
    int exitCode = Main.run(new Console(in, System.out, System.err, ""), command);
    if (exitCode != 0) {
      System.exit(exitCode);
    }
  }
}
