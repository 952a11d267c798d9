package dev.nomt4j;

import static dev.nomt4j.fixture.FixtureFolder.LAST_RELEASED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.nomt4j.fixture.FixtureFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FixtureFolderTest {
  @TempDir Path parent;

  @Test
  void aReleasedVersionIsNeitherRewrittenNorAddedTo() throws Exception {
    FixtureFolder folder = withOldFile(LAST_RELEASED, true);
    assertThatIllegalStateException()
        .isThrownBy(() -> folder.text("file", () -> "new"))
        .withMessageContaining("is released");
    assertThatIllegalStateException().isThrownBy(() -> folder.text("other", () -> "new"));
    assertThat(folder.path("file")).hasContent("old");
    assertThat(folder.path("other")).doesNotExist();
  }

  @Test
  void anUnreleasedVersionIsRenewedOnlyOnRequest() throws Exception {
    assertThat(withOldFile(LAST_RELEASED + 1, false).text("file", () -> "new")).isEqualTo("old");
    assertThat(withOldFile(LAST_RELEASED + 1, true).text("file", () -> "new")).isEqualTo("new");
  }

  private FixtureFolder withOldFile(int version, boolean renewing) throws IOException {
    FixtureFolder folder = new FixtureFolder(parent, version, renewing);
    Files.createDirectories(folder.path(""));
    Files.writeString(folder.path("file"), "old");
    return folder;
  }
}
