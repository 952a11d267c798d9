package dev.nomt4j.cli.api;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ApiRecordTest {
  private static final String TYPE = "p.E: is public enum";
  private static final String METHOD = "p.E: method public void m()";
  private static final String CONSTANT = "p.E: enum constant 0 A";

  @TempDir Path folder;
  private ApiRecord record;

  /** Makes a record whose only release, 1, has these facts. */
  static ApiRecord released(Path folder, Set<ApiFact> facts) throws IOException {
    Path list = Files.write(folder.resolve("1.txt"), facts.stream().map(Object::toString).toList());
    Files.writeString(folder.resolve("unreleased.txt"), "");
    return new ApiRecord(folder, Map.of("1", ApiRecord.sha256(list)));
  }

  private static Set<ApiFact> facts(String... lines) {
    return Stream.of(lines).map(ApiFact::parse).collect(toSet());
  }

  @BeforeEach
  void release() throws IOException {
    record = released(folder, facts(TYPE));
  }

  @Test
  void anAdditionIsReportedUntilItIsRecorded() throws IOException {
    assertThat(record.unrecorded(facts(TYPE, METHOD))).containsExactly("+ " + METHOD);
    record.renew(facts(TYPE, METHOD));
    assertThat(record.unrecorded(facts(TYPE, METHOD))).isEmpty();
    assertThat(folder.resolve("1.txt")).hasContent(TYPE);
  }

  @Test
  void anUnreleasedAdditionMayBeTakenBack() throws IOException {
    record.renew(facts(TYPE, METHOD));
    assertThat(record.breaks(facts(TYPE))).isEmpty();
    assertThat(record.unrecorded(facts(TYPE))).containsExactly("- " + METHOD);
  }

  @Test
  void renewingDoesNotHideABreak() throws IOException {
    record.renew(facts(METHOD));
    assertThat(record.breaks(facts(METHOD))).containsExactly("removed or changed: " + TYPE);
    assertThat(folder.resolve("unreleased.txt")).isEmptyFile();
  }

  @Test
  void aNewCaseMustBeWrittenIntoTheList() throws IOException {
    record.renew(facts(TYPE, CONSTANT));
    assertThat(record.breaks(facts(TYPE, CONSTANT))).singleElement().asString().endsWith(CONSTANT);
    Files.writeString(folder.resolve("unreleased.txt"), CONSTANT);
    assertThat(record.breaks(facts(TYPE, CONSTANT))).isEmpty();
  }

  @Test
  void noListAllowsANewAbstractMethod() throws IOException {
    String method = "p.E: method public abstract void m()";
    Files.writeString(folder.resolve("unreleased.txt"), method);
    assertThat(record.breaks(facts(TYPE, method))).singleElement().asString().endsWith(method);
  }

  @Test
  void anEditedReleaseIsRefused() throws IOException {
    Map<String, String> checksums = Map.of("1", ApiRecord.sha256(folder.resolve("1.txt")));
    Files.writeString(folder.resolve("1.txt"), METHOD, APPEND);
    assertThatIllegalStateException()
        .isThrownBy(() -> new ApiRecord(folder, checksums))
        .withMessageContaining("1.txt is released");
  }
}
