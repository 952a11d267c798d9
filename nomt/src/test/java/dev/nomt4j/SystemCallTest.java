package dev.nomt4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.nomt4j.allocator.StoreException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/**
 * What the simulated disk stands in for: that syncs reach the kernel, and its errors the caller.
 */
@EnabledOnOs(OS.LINUX)
class SystemCallTest {
  private Path parent;
  private Path store;
  private Path trace;

  @BeforeEach
  void name(@TempDir Path directory) throws IOException {
    parent = directory.toRealPath();
    store = parent.resolve("new/store");
    trace = parent.resolve("trace");
  }

  @Test
  void everyFileAndEveryNewDirectoryIsSynced() throws Exception {
    assertThat(commitUnder(strace(), 1)).containsExactly("committed");
    List<String> synced =
        Pattern.compile("sync\\(\\d+<" + Pattern.quote(parent.toString()) + "([^>]*)>")
            .matcher(Files.readString(trace))
            .results()
            .map(call -> call.group(1).replace("/new/store", "."))
            .toList();
    String log = "./log-0000000000000000";
    assertThat(synced)
        .startsWith("", "/new", ".", "./pages", log, "./meta.new", ".", ".")
        .endsWith(log, log, "./pages", "./meta", "./meta");
  }

  @Test
  void anErrorFromSyncingTheDirectoryReachesTheCaller() throws Exception {
    Nomt.open(store).close();
    assertThat(commitUnder(strace("-e", "inject=fsync:error=EIO"), 1))
        .containsExactly("cannot sync " + store + ": Input/output error");
  }

  @Test
  void aFileThatMayGrowNoMoreFailsOneCommitAndLosesNone() throws Exception {
    List<String> said = commitUnder(List.of("sh", "-c", "ulimit -f 200; exec \"$@\"", "sh"), 100);
    int acknowledged = said.size() - 1;
    assertThat(said.get(acknowledged)).contains("is unknown").endsWith("File too large");
    try (Nomt db = Nomt.open(store)) {
      assertThat(db.head().height()).isPositive().isEqualTo(acknowledged);
      assertThat(db.check().problems()).isEmpty();
    }
  }

  private List<String> commitUnder(List<String> wrapper, int commits) throws Exception {
    List<String> inEnglish = new ArrayList<>(List.of("env", "LC_ALL=C"));
    inEnglish.addAll(wrapper);
    return Jvm.outputOf(Jvm.start(inEnglish, Committer.class, "-Xmx64m", store, commits))
        .lines()
        .toList();
  }

  /** Returns the command that traces syncs, or skips the test where that cannot be done. */
  private List<String> strace(String... options) throws InterruptedException {
    List<String> command = new ArrayList<>(List.of("strace", "-f", "-y", "--seccomp-bpf"));
    command.addAll(List.of("-o", trace.toString(), "-e", "trace=fsync,fdatasync"));
    command.addAll(List.of(options));
    List<String> probe = new ArrayList<>(command);
    probe.add("true");
    try {
      Process process = new ProcessBuilder(probe).start();
      boolean quiet = process.getErrorStream().readAllBytes().length == 0;
      assumeTrue(process.waitFor() == 0 && quiet, "strace does not work here");
    } catch (IOException e) {
      abort("strace is not installed");
    }
    return command;
  }

  /** Says a line for each commit, and one for the error that stops it. */
  static final class Committer {
    public static void main(String[] arguments) {
      try (Nomt db = Nomt.open(Path.of(arguments[0]))) {
        for (int i = 0; i < Integer.parseInt(arguments[1]); i++) {
          try (Session session = db.beginSession()) {
            session.aux().put(SampleKeys.key(i), new byte[10_000]);
            session.commit();
          }
          System.out.println("committed");
        }
      } catch (StoreException e) {
        System.out.println(e.getMessage());
      }
    }
  }
}
