package dev.nomt4j.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nomt4j.cli.api.ApiFact;
import dev.nomt4j.cli.api.ApiRecord;
import dev.nomt4j.cli.api.CommandFacts;
import dev.nomt4j.cli.api.ModuleFacts;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Holds the exported types and the command line to the lists in {@code config/api}. */
class ReleasedApiTest {
  /** The SHA-256 of each release's list. A release adds an entry, and none ever changes. */
  private static final Map<String, String> RELEASES =
      Map.of("0.1.0", "ab7fe9b1754565adece45c0eb2c5a2b932d64a0707cdac9460e2cd199fcbb966");

  private static ApiRecord record;
  private static Set<ApiFact> build;

  @BeforeAll
  static void describeThisBuild() throws IOException {
    record = new ApiRecord(Path.of("../config/api"), RELEASES);
    build = ModuleFacts.onClassPath("dev.nomt4j");
    build.addAll(CommandFacts.of(Main.parser()));
  }

  @Test
  void nothingThatWasReleasedIsBroken() throws IOException {
    assertThat(String.join("\n", record.breaks(build))).as("breaks of the released API").isEmpty();
  }

  @Test
  void everyAdditionIsRecorded() throws IOException {
    if (Boolean.getBoolean("nomt4j.renewApi")) {
      record.renew(build);
    }
    assertThat(String.join("\n", record.unrecorded(build)))
        .as("differences from config/api/unreleased.txt, which -Dnomt4j.renewApi records")
        .isEmpty();
  }

  @Test
  void noSignatureNamesAnInternalType() {
    assertThat(build).noneMatch(fact -> fact.text().contains(".internal."));
  }
}
