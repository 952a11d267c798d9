package dev.nomt4j.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.nomt4j.cli.command.Console;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Runs commands in this process, as a user would from a shell. */
final class Terminal {
  static final String A = "0x" + "00".repeat(31) + "01";
  static final String B = "0x40" + "00".repeat(31);
  static final String C = "0x" + "ff".repeat(32);

  /** The roots of {A: 01} and {A: 01, B: empty} in BLAKE3, from the definition. */
  static final String ROOT_A = "0xc6e25744545ddabdaf0a95201f8285e670ee9b3e0c1ced4a3006baafd1ac2fdf";

  static final String ROOT_AB =
      "0x49e9ac1476b7d46f2876543de36c97a28e0ff443cec6f30fe8cda03ce8ea02d3";

  private Terminal() {}

  record Result(int exitCode, byte[] bytes, String err) {
    /** Returns standard output, having checked that the command succeeded. */
    String out() {
      assertThat(exitCode).as(err).isZero();
      return new String(bytes, UTF_8);
    }

    List<String> lines() {
      return out().lines().toList();
    }

    /** Checks for an exit code, and for one line of error that names the cause. */
    Result failsWith(int expectedCode, String... cause) {
      assertThat(exitCode).as(err).isEqualTo(expectedCode);
      assertThat(err).startsWith("nomt: ").hasLineCount(1);
      Stream.of(cause).forEach(part -> assertThat(err).contains(part));
      return this;
    }
  }

  static Result nomt(Object... args) {
    return pipe("", args);
  }

  static Result pipe(String input, Object... args) {
    return pipe(input.getBytes(UTF_8), args);
  }

  static Result pipe(byte[] input, Object... args) {
    return withTerminals("", input, args);
  }

  static Result withTerminals(String terminals, byte[] input, Object... args) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    Console console = new Console(new ByteArrayInputStream(input), out, err, terminals);
    int exitCode = Main.run(console, Stream.of(args).map(Object::toString).toArray(String[]::new));
    return new Result(exitCode, out.toByteArray(), err.toString(UTF_8));
  }

  /** Creates a store with A at height 1, and B too at height 2. */
  static Path twoBlocks(Path directory) {
    pipe(block(A, "0x01") + block(B, "0x"), "apply", directory, "-").out();
    return directory;
  }

  static String block(String key, String value) {
    return "{\"changes\": {\"" + key + "\": \"" + value + "\"}}\n";
  }

  /** Returns a file of the public test data, or skips the test. */
  static Path publicData(String name) {
    String folder = System.getProperty("nomt4j.testData");
    assumeTrue(folder != null, "nomt4j.testData is not set");
    return Path.of(folder, name);
  }
}
