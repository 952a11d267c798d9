package dev.nomt4j.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.core.JsonFactory;
import dev.nomt4j.Nomt;
import dev.nomt4j.cli.VectorSet.Vector;
import dev.nomt4j.cli.input.Hex;
import dev.nomt4j.sql.RowProof;
import dev.nomt4j.trie.InvalidProofException;
import dev.nomt4j.trie.Proof;
import dev.nomt4j.trie.Root;
import dev.nomt4j.trie.Scheme;
import java.lang.reflect.InvocationTargetException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Makes the proofs, valid and invalid, on which all verifiers must agree, and leaves them in {@code
 * target/vectors.json} for {@code .ci/clients}. Java's own verdicts are checked as they are made.
 */
class ClientVectorsTest {
  private static final VectorSet VECTORS = new VectorSet();

  @BeforeAll
  static void make(@TempDir Path temp) throws Exception {
    for (Scheme scheme : Scheme.values()) {
      new KeyVectors(VECTORS, scheme, temp.resolve(scheme.toString())).addAll();
    }
    new ForgedVectors(VECTORS).addAll(temp);
    new RowVectors(VECTORS, temp).addAll();
    VECTORS.write(Path.of("target", "vectors.json"));
  }

  @Test
  void theVectorsMeetEachReasonThatASmallProofCanHave() {
    assertThat(VECTORS.all().stream().map(Vector::reason).filter(Objects::nonNull).distinct())
        .containsExactlyInAnyOrder("MALFORMED", "UNKNOWN_VERSION", "ROOT_MISMATCH", "UNPROVEN");
  }

  @Test
  void rowsAreVerifiedWithThreeJarsAndJsonWithAFourth() throws Exception {
    List<Class<?>> jars =
        new ArrayList<>(
            List.of(RowProof.class, Proof.class, Class.forName("org.bouncycastle.crypto.Digest")));
    assertThat(verifyRowsWith(jars, "binary")).isGreaterThan(300);
    jars.add(JsonFactory.class);
    assertThat(verifyRowsWith(jars, "json")).isGreaterThan(30);
  }

  /** Returns how many vectors had their verdict from a class loader of just some jars. */
  private static int verifyRowsWith(List<Class<?>> jars, String form) throws Exception {
    URL[] path =
        jars.stream()
            .map(type -> type.getProtectionDomain().getCodeSource().getLocation())
            .toArray(URL[]::new);
    int count = 0;
    try (URLClassLoader light = new URLClassLoader(path, ClassLoader.getPlatformClassLoader())) {
      assertThatThrownBy(() -> light.loadClass(Nomt.class.getName()))
          .isInstanceOf(ClassNotFoundException.class);
      for (Vector vector : VECTORS.all()) {
        boolean ofRows =
            new String(vector.proof(), ISO_8859_1).matches("(?s)(NMTR|\\{\"rowProof).*");
        boolean asksNothing =
            vector.options().stream().allMatch(option -> option.startsWith("--format"));
        if (ofRows && asksNothing && vector.form().equals(form)) {
          assertThat(accepts(light, vector)).as(vector.name()).isEqualTo(vector.exitCode() == 0);
          count++;
        }
      }
    }
    return count;
  }

  private static boolean accepts(ClassLoader light, Vector vector) throws Exception {
    Class<?> proofs = light.loadClass(RowProof.class.getName());
    Class<?> roots = light.loadClass(Root.class.getName());
    Object root =
        roots.getMethod("of", byte[].class).invoke(null, Hex.root(vector.root()).toBytes());
    try {
      Object proof =
          vector.form().equals("json")
              ? proofs
                  .getMethod("fromJson", String.class)
                  .invoke(null, new String(vector.proof(), UTF_8))
              : proofs.getMethod("fromBytes", byte[].class).invoke(null, vector.proof());
      Object proven = proofs.getMethod("verify", roots).invoke(proof, root);
      for (String part : List.of("table", "key", "rows")) {
        assertThat(proven.getClass().getMethod(part).invoke(proven).toString()).isNotEmpty();
      }
      return true;
    } catch (InvocationTargetException e) {
      assertThat(e.getCause().getClass().getName())
          .isEqualTo(InvalidProofException.class.getName());
      return false;
    }
  }
}
