package dev.nomt4j.cli.layout;

import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Keeps the packages small, explained and free of cycles, and the names of classes apart. */
class PackageLayoutTest {
  private static final int MAX_CLASSES = 22;
  private static final String TRIE = "dev.nomt4j.trie.internal.";

  private static List<SourceFile> main;

  @BeforeAll
  static void readSources() throws IOException {
    main = SourceFile.readAll("main");
  }

  @Test
  void internalPackagesFormNoCycle() {
    assertThat(new PackageGraph(main).findCycle()).isEmpty();
  }

  @Test
  void oneImportAgainstTheArrowsIsACycle() {
    String input = "dev.nomt4j.cli.input";
    String command = "dev.nomt4j.cli.command";
    List<SourceFile> files = new ArrayList<>(main);
    files.add(new SourceFile("cli", input, "Stray", "import " + command + ".Console;"));
    assertThat(new PackageGraph(files).findCycle()).contains(input, command);
  }

  @Test
  void aLongCycleIsNamedWithoutThePackagesThatLeadToIt() {
    List<SourceFile> files =
        List.of(
            using("internal.a", "internal.b"),
            using("internal.b", "internal.c"),
            using("internal.c", "internal.d"),
            using("internal.d", "internal.b"));
    assertThat(new PackageGraph(files).findCycle())
        .map(name -> name.replace("dev.nomt4j.internal.", ""))
        .containsExactly("b", "c", "d", "b");
  }

  @Test
  void anApiPackageAndItsInternalsMayUseEachOther() {
    List<SourceFile> files = List.of(using("api", "api.internal"), using("api.internal", "api"));
    assertThat(new PackageGraph(files).findCycle()).isEmpty();
  }

  @Test
  void theVerifierUsesNothingThatProvesUpdatesOrReadsBorsh() {
    assertThat(new PackageGraph(main).usedBy(TRIE + "verify"))
        .contains(TRIE + "hash")
        .doesNotContain(TRIE + "prove", TRIE + "update", TRIE + "borsh");
  }

  @Test
  void noSimpleClassNameOccursTwice() throws IOException {
    Stream<SourceFile> all = Stream.concat(main.stream(), SourceFile.readAll("test").stream());
    assertThat(all.filter(SourceFile::isClass).collect(groupingBy(SourceFile::name)).values())
        .isNotEmpty()
        .filteredOn(namesakes -> namesakes.size() > 1)
        .isEmpty();
  }

  @Test
  void noInternalPackageHasTooManyClasses() {
    Stream<SourceFile> internal = main.stream().filter(file -> file.isClass() && file.isInternal());
    assertThat(internal.collect(groupingBy(SourceFile::packageName)))
        .isNotEmpty()
        .allSatisfy(
            (name, classes) ->
                assertThat(classes.size()).as(name).isLessThanOrEqualTo(MAX_CLASSES));
  }

  @Test
  void everyPackageHasAGuide() {
    List<String> guided =
        main.stream()
            .filter(file -> file.name().equals("package-info"))
            .map(SourceFile::packageName)
            .toList();
    assertThat(main.stream().filter(SourceFile::isClass).map(SourceFile::packageName).distinct())
        .isNotEmpty()
        .filteredOn(name -> !guided.contains(name))
        .isEmpty();
  }

  private static SourceFile using(String from, String to) {
    return new SourceFile("nomt", "dev.nomt4j." + from, "From", "import dev.nomt4j." + to + ".To;");
  }
}
