package dev.nomt4j;

import static dev.nomt4j.SpillTrial.spillFiles;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code -Dnomt4j.spillMib=2048 -Dnomt4j.spillHeap=512m} runs the transaction at full size. */
class SpillTest {
  private static final Options SPILLING = Options.defaults().spill(true);
  private static final String CLASS_PATH = System.getProperty("java.class.path");

  @TempDir Path directory;

  @Test
  void withoutTheLibraryOpeningNamesItAndCreatesNothing() throws Exception {
    String without =
        Stream.of(CLASS_PATH.split(File.pathSeparator))
            .filter(entry -> !entry.contains("chronicle"))
            .collect(Collectors.joining(File.pathSeparator));
    assertThat(runChild(without, List.of(), 1)).contains("put net.openhft:chronicle-map:");
    assertThat(directory).isEmptyDirectory();
  }

  @Test
  void withTheFlagsThatOpeningNamesATransactionOutgrowsTheHeap() throws Exception {
    List<String> flags = new ArrayList<>(flagsThatOpeningNames());
    flags.add("-Xmx" + System.getProperty("nomt4j.spillHeap", "96m"));

    assertThat(runChild(CLASS_PATH, flags, Integer.getInteger("nomt4j.spillMib", 128)))
        .contains("crashing at height 1");

    assertThat(spillFiles(directory)).isEmpty();
    Files.createFile(directory.resolve("spill-1")); // As a crash leaves while a file is prepared.
    try (Nomt db = Nomt.open(directory)) {
      assertThat(spillFiles(directory)).isEmpty();
      assertThat(db.head().height()).isEqualTo(1);
      assertThat(db.check().problems()).isEmpty();
    }
  }

  static List<String> flagsThatOpeningNames() {
    Throwable refusal = catchThrowable(() -> Nomt.open(Path.of("target", "unused"), SPILLING));
    assertThat(refusal).isInstanceOf(IllegalStateException.class);
    Matcher flags = Pattern.compile("--add-opens=\\S+").matcher(refusal.getMessage());
    return flags.results().map(MatchResult::group).toList();
  }

  /** Commits a large transaction, abandons a second, and crashes during a third. */
  public static void main(String[] args) throws IOException {
    Path directory = Path.of(args[0]);
    Nomt db = Nomt.open(directory, SPILLING);
    Session large = db.beginSession();
    int count = fill(large, Long.parseLong(args[1]) << 20);
    Overlay overlay = large.freeze();
    try (Snapshot snapshot = db.snapshot(overlay)) {
      db.commit(overlay);
      db.checkpoint();
      verify(snapshot, count);
    }
    try (Session abandoned = db.beginSession()) {
      verify(abandoned, count);
      fill(abandoned, Runtime.getRuntime().maxMemory() / 8);
      assertThat(spillFiles(directory)).isNotEmpty();
    }
    assertThat(spillFiles(directory)).isEmpty();
    fill(db.beginSession(), Runtime.getRuntime().maxMemory() / 8);
    System.out.println("crashing at height " + db.head().height());
    Runtime.getRuntime().halt(0);
  }

  private static int fill(Session session, long bytes) {
    int count = 0;
    for (long total = 0; total < bytes; count++) {
      byte[] value = value(count);
      session.put(key(count), value);
      total += value.length;
    }
    return count;
  }

  private static void verify(KeyReader reader, int count) {
    for (int i = 0; i < count; i++) {
      assertThat(Arrays.equals(reader.get(key(i)), value(i))).as("value %d", i).isTrue();
    }
  }

  private static byte[] key(int number) {
    return ByteBuffer.allocate(32).putInt(Integer.reverse(number)).array();
  }

  private static byte[] value(int number) {
    SplittableRandom random = new SplittableRandom(number);
    byte[] value = new byte[random.nextInt(1 << random.nextInt(6, 21))];
    random.nextBytes(value);
    return value;
  }

  private String runChild(String classPath, List<String> flags, int mebibytes) throws Exception {
    List<String> command = new ArrayList<>(flags);
    command.add(0, Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(
        List.of("-cp", classPath, getClass().getName(), directory.toString(), "" + mebibytes));
    Process child = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = new String(child.getInputStream().readAllBytes());
    child.waitFor();
    return output;
  }
}
