package dev.nomt4j.cli.api;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.lang.module.ModuleFinder;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.spi.ToolProvider;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Releases a small module, compiles it again with one edit, and asks the guard about that. */
class ModuleFactsTest {
  private static final Map<String, String> SOURCES =
      Map.of(
          "module-info.java",
          """
          @org.jspecify.annotations.NullMarked module sample {
            requires static org.jspecify;
            requires transitive java.logging;
            exports p;
            exports q;
            provides Runnable with q.Task;
          }
          """,
          "q/Task.java",
          "package q; public final class Task implements Runnable { public void run() {} }",
          "p/A.java",
          """
          package p;
          import java.util.*;
          import org.jspecify.annotations.*;
          public class A extends Hidden implements Cloneable {
            public static final int LIMIT = 1;
            public int count;
            public A() {}
            public A(int size) {}
            public void plain(int n) {}
            protected void hook() {}
            public void io() throws java.io.IOException {}
            public void many(String... names) {}
            public List<String> names() { return null; }
            public void each(List<? extends Number> all) {}
            public <T extends Number> void bounded(T t) {}
            public byte[] bytes(@Nullable String key) { return null; }
            private void secret() {}
            public static class Open {}
            public static final class Closed {}
            public abstract static class Template {}
            public interface Listener { void hear(); default void rest() {} }
            public interface Marker {}
            public enum Colour { RED, GREEN }
            public record Pair(int left, int right) {}
            public sealed interface Shape { record Dot() implements Shape {} }
          }
          class Hidden { public void inherited() {} }
          """);

  @TempDir static Path temp;
  private static ApiRecord record;

  @BeforeAll
  static void release() throws Exception {
    record = ApiRecordTest.released(temp, compile("", ""));
  }

  @ParameterizedTest(name = "{0} to {1}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          module sample | module other | module sample:
          exports q; | exports q to java.sql; | exports q
          requires transitive | requires | java.logging
          requires transitive | requires static transitive | java.logging
          provides Runnable with q.Task; | '' | provides
          @org.jspecify.annotations.NullMarked | '' | @NullMarked
          public static class Open | static class Open | Open: is
          static class Open | static final class Open | Open: is
          static class Open | abstract static class Open | Open: is
          static class Open | class Open | Open: is
          class Open | class Open<T> | Open: is
          static class Open | interface Open | Open: is
          interface Marker {} | sealed interface Marker { enum M implements Marker {} } | Marker: is
          implements Cloneable | '' | Cloneable
          extends Hidden | '' | inherited()
          LIMIT = 1 | LIMIT = 2 | LIMIT = 1
          LIMIT = 1 | LIMIT = Math.abs(1) | LIMIT = 1
          public int count | public long count | count
          public int count | public final int count = 0 | count
          public A(int size) | A(int size) | constructor public (int)
          public void plain | protected void plain | plain
          void plain | static void plain | plain
          void plain | final void plain | plain
          plain(int n) | plain(long n) | plain
          plain(int n) | plain(int n) throws Exception | plain
          protected void hook() {} | '' | hook
          throws java.io.IOException | '' | io()
          String... names | String[] names | many
          List<String> names | ArrayList<String> names | names
          List<String> names | List<Object> names | names
          List<String> names | List<@Nullable String> names | names
          ? extends Number | ? super Number | each
          T extends Number | T extends Number & Runnable | bounded
          byte[] bytes | byte @Nullable [] bytes | bytes
          @Nullable String key | String key | bytes
          void hear(); | void hear(); void more(); | demanded of users: p.A$Listener
          default void rest() {} | void rest(); | rest
          interface Marker | interface Marker extends Runnable | demanded of users: p.A$Marker
          Template {} | Template { protected abstract void more(); } | demanded of users
          RED, GREEN | GREEN, RED | 0 RED
          RED, GREEN | RED | 1 GREEN
          RED, GREEN | RED, GREEN, BLUE | 2 BLUE
          int left, int right | int right, int left | components
          record Dot() | record Line() implements Shape {} record Dot() | permits p.A$Shape$Line
          """)
  void aBreakIsCaught(String from, String to, String named) throws Exception {
    assertThat(record.breaks(compile(from, to))).anyMatch(line -> line.contains(named));
  }

  @ParameterizedTest(name = "{0} to {1}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          private void secret | public void secret
          static final class Closed | static class Closed
          implements Cloneable | implements Cloneable, java.io.Serializable
          void hear(); | void hear(); default void more() {}
          void hear(); | default void hear() {}
          Marker {} | Marker {} public interface Fresh { void more(); enum E { ONE } }
          Shape { record | Shape { String toString(); int hashCode(); static void more() {} record
          """)
  void anAdditionBreaksNothingButMustBeRecorded(String from, String to) throws Exception {
    Set<ApiFact> build = compile(from, to);
    assertThat(record.breaks(build)).isEmpty();
    assertThat(record.unrecorded(build)).isNotEmpty();
  }

  @ParameterizedTest(name = "{0} to {1}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Hidden | Renamed
          secret() | other(int n)
          plain(int n) | plain(int renamed)
          public void plain | public synchronized void plain
          RED, GREEN | RED { void body() {} }, GREEN
          exports q; | exports q; requires java.sql;
          """)
  void whatUsersCannotSeeIsFreeToChange(String from, String to) throws Exception {
    Set<ApiFact> build = compile(from, to);
    assertThat(record.breaks(build)).isEmpty();
    assertThat(record.unrecorded(build)).isEmpty();
  }

  private static Set<ApiFact> compile(String from, String to)
      throws IOException, URISyntaxException {
    assertThat(SOURCES.values()).anyMatch(source -> source.contains(from));
    Path folder = Files.createTempDirectory(temp, "sample");
    Path classes = folder.resolve("classes");
    URL jspecify = Nullable.class.getProtectionDomain().getCodeSource().getLocation();
    List<String> arguments = new ArrayList<>(List.of("-proc:none", "-d", classes.toString()));
    arguments.addAll(List.of("--module-path", Path.of(jspecify.toURI()).toString()));
    for (Map.Entry<String, String> source : SOURCES.entrySet()) {
      Path file = folder.resolve(source.getKey());
      Files.createDirectories(file.getParent());
      arguments.add(Files.writeString(file, source.getValue().replace(from, to)).toString());
    }
    StringWriter messages = new StringWriter();
    PrintWriter out = new PrintWriter(messages, true);
    ToolProvider javac = ToolProvider.findFirst("javac").orElseThrow();
    assertThat(javac.run(out, out, arguments.toArray(String[]::new))).as("%s", messages).isZero();
    try (URLClassLoader loader = new URLClassLoader(new URL[] {classes.toUri().toURL()})) {
      return ModuleFacts.of(List.copyOf(ModuleFinder.of(classes).findAll()), loader);
    }
  }
}
