package dev.nomt4j.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nomt4j.cli.api.ApiRecord;
import dev.nomt4j.fixture.FixtureFolder;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds every module's released fixtures to the checksums in {@code config/fixtures}. */
class ReleasedFixturesTest {
  private static final Path CHECKOUT = Path.of("..");

  /** The SHA-256 of each version's list of checksums. A release adds an entry; none changes. */
  private static final Map<Integer, String> LISTS =
      Map.of(1, "94e1ef8b15f763fbdc177eb20dec8aa821dc82922db048285772f135df9c4706");

  static IntStream releasedVersions() {
    return IntStream.concat(
            IntStream.rangeClosed(1, FixtureFolder.LAST_RELEASED),
            LISTS.keySet().stream().mapToInt(Integer::intValue))
        .distinct();
  }

  @ParameterizedTest
  @MethodSource("releasedVersions")
  void noFileIsChangedRemovedOrAdded(int version) throws IOException {
    assertThat(version).as("a pinned version").isLessThanOrEqualTo(FixtureFolder.LAST_RELEASED);
    Path list = CHECKOUT.resolve("config/fixtures/v" + version + ".sha256");
    assertThat(ApiRecord.sha256(list)).as("the SHA-256 of %s", list).isEqualTo(LISTS.get(version));
    assertThat(checksums(version)).containsExactlyInAnyOrderElementsOf(Files.readAllLines(list));
  }

  /** Returns the lines that {@code sha256sum} prints for a version's files. */
  private static List<String> checksums(int version) throws IOException {
    List<String> lines = new ArrayList<>();
    for (File module : CHECKOUT.toFile().listFiles()) {
      Path folder = module.toPath().resolve("src/test/fixtures/v" + version);
      if (Files.isDirectory(folder)) {
        try (Stream<Path> files = Files.walk(folder)) {
          for (Path file : files.filter(Files::isRegularFile).toList()) {
            String name = CHECKOUT.relativize(file).toString().replace(File.separatorChar, '/');
            lines.add(ApiRecord.sha256(file) + "  " + name);
          }
        }
      }
    }
    return lines;
  }
}
