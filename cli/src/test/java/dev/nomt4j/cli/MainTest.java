package dev.nomt4j.cli;

import static dev.nomt4j.cli.Terminal.A;
import static dev.nomt4j.cli.Terminal.block;
import static dev.nomt4j.cli.Terminal.nomt;
import static dev.nomt4j.cli.Terminal.pipe;
import static dev.nomt4j.cli.Terminal.twoBlocks;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.nomt4j.Nomt;
import dev.nomt4j.cli.command.Console;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class MainTest {
  @TempDir Path temp;

  static Set<String> commands() {
    return Main.parser().getSubcommands().keySet();
  }

  @ParameterizedTest
  @MethodSource("commands")
  void everyCommandHasHelpWithAnExample(String command) {
    String help = nomt(command, "--help").out();
    assertThat(help).startsWith("Usage: nomt " + command);
    assertThat(help.substring(help.indexOf("Examples:"))).contains("nomt " + command);
    assertThat(nomt("help", command).out()).isEqualTo(help);
    assertThat(nomt("--help").out()).contains("\n  " + command + " ");
  }

  @Test
  void completionKnowsCommandsAndOptions() {
    assertThat(nomt("completion").out()).contains("rollback", "--scheme", "sha256");
  }

  @Test
  void badUsageIsOneLine() {
    nomt("aply", temp).failsWith(2, "unknown command 'aply'");
    nomt("help", "aply").failsWith(2, "unknown command 'aply'");
    nomt("get", temp).failsWith(2, "KEY", "nomt get --help");
    nomt("root", temp, "--att", 1).failsWith(2, "unknown option '--att'");
    nomt("root", temp, "--at", "x").failsWith(2, "--at");
    nomt("apply", temp, "-", "--scheme", "md5").failsWith(2, "md5", "blake3");
    nomt("apply", "", "-").failsWith(2, "DIR");
    assertThat(nomt().exitCode()).isEqualTo(2);
  }

  @Test
  void aStoreThatCannotBeUsedIsLeftAlone() throws IOException {
    Path missing = temp.resolve("missing");
    nomt("root", missing).failsWith(3, "missing");
    nomt("put", missing, A, "01").failsWith(3, "missing");
    assertThat(missing).doesNotExist();

    Path notes = Files.writeString(temp.resolve("notes.txt"), "mine");
    pipe(block(A, "01"), "apply", temp, "-").failsWith(3, temp.toString());
    assertThat(temp.toFile().listFiles()).containsExactly(notes.toFile());

    try (Nomt held = Nomt.open(temp.resolve("held"))) {
      nomt("root", temp.resolve("held")).failsWith(3, "held");
      assertThat(held.head().height()).isZero();
    }
  }

  @Test
  void aStackTraceNeedsDebug() {
    assertThat(nomt("root", temp, "--debug").err()).contains("\tat dev.nomt4j");
    assertThat(nomt("--debug", "root", temp).err()).contains("\tat dev.nomt4j");
  }

  @Test
  void anErrorCannotDriveTheTerminal() {
    nomt("get", twoBlocks(temp), "\033[2J\nx").failsWith(2, "\\u001b[2J\\nx");
  }

  @ParameterizedTest
  @CsvSource({"No space left on device, 3, 1", "Broken pipe, 141, 0"})
  void aFailedWriteIsNoSuccess(String cause, int exitCode, int errorLines) {
    OutputStream failing =
        new OutputStream() {
          @Override
          public void write(int b) throws IOException {
            throw new IOException(cause);
          }
        };
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    Console console = new Console(InputStream.nullInputStream(), failing, err, "");
    assertThat(Main.run(console, "scan", twoBlocks(temp).toString())).isEqualTo(exitCode);
    assertThat(err.toString(UTF_8).lines()).hasSize(errorLines);
  }
}
