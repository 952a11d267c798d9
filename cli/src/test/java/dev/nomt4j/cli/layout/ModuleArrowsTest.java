package dev.nomt4j.cli.layout;

import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds every module's source to the picture in docs/design.md. */
class ModuleArrowsTest {
  /** What each module may name besides itself: "m" is m's API, "m.internal" the rest of it. */
  private static final Map<String, String> ARROWS =
      Map.ofEntries(
          entry("allocator", ""),
          entry("trie", ""),
          entry("beatree", "allocator allocator.internal"),
          entry("overlay", "trie trie.internal"),
          entry(
              "nomt",
              "allocator allocator.internal beatree.internal overlay.internal trie trie.internal"),
          entry("sql", "allocator nomt nomt.internal trie trie.internal"),
          entry("integrations", "sql"),
          entry("abci", "allocator nomt sql sql.internal trie"),
          entry("examples", "abci allocator nomt sql trie"),
          entry(
              "cli",
              "abci abci.internal allocator examples nomt sql sql.internal trie trie.internal"),
          entry(
              "bench",
              "allocator allocator.internal beatree.internal nomt nomt.internal overlay.internal sql abci abci.internal examples trie trie.internal"));

  private static List<SourceFile> main;

  @BeforeAll
  static void readSources() throws IOException {
    main = SourceFile.readAll("main");
  }

  static List<String> modules() {
    return main.stream().map(SourceFile::module).distinct().toList();
  }

  @ParameterizedTest
  @MethodSource("modules")
  void aModuleUsesOnlyWhatItPointsAt(String module) {
    assertThat(ARROWS).containsKey(module);
    Set<String> used = new TreeSet<>();
    filesOf(module).forEach(file -> file.packagesUsed().forEach(name -> used.add(part(name))));
    used.removeAll(Set.of(module, module + ".internal"));
    assertThat(used).isSubsetOf(ARROWS.get(module).split(" "));
  }

  @Test
  void theTrieTouchesNoFiles() {
    Pattern io = Pattern.compile("java\\.(nio\\.file|nio\\.channels|net|io\\.File)");
    assertThat(filesOf("trie")).isNotEmpty().noneMatch(file -> io.matcher(file.code()).find());
  }

  @Test
  void theTrieUsesNoAgrona() {
    assertThat(filesOf("trie")).isNotEmpty().noneMatch(file -> file.code().contains("org.agrona"));
  }

  private static List<SourceFile> filesOf(String module) {
    return main.stream().filter(file -> file.module().equals(module)).toList();
  }

  /** Maps a package to its module, and its side of it. */
  private static String part(String packageName) {
    String[] words = packageName.split("\\.");
    String module = words.length > 2 && ARROWS.containsKey(words[2]) ? words[2] : "nomt";
    return packageName.contains(".internal") ? module + ".internal" : module;
  }
}
