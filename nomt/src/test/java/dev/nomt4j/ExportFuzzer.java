package dev.nomt4j;

import dev.nomt4j.trie.InvalidProofException;
import dev.nomt4j.trie.Scheme;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Jazzer's target for export files. Input may be refused only with an {@link
 * InvalidProofException}, and must then leave the store empty.
 */
public final class ExportFuzzer {
  private static final Nomt[] STORES = new Nomt[Scheme.values().length];

  private ExportFuzzer() {}

  /** Writes a corpus to start from. */
  public static void main(String[] args) throws IOException {
    Path folder = Files.createDirectories(Path.of(args[0], "export"));
    for (Scheme scheme : Scheme.values()) {
      Files.write(folder.resolve("seed-" + scheme), seed(scheme));
    }
  }

  /** Returns an export of a few keys in three chunks. */
  static byte[] seed(Scheme scheme) throws IOException {
    StoreWorkload workload = new StoreWorkload(1, scheme, 5);
    try (Nomt store = StoreProofTest.tinyStore(scheme)) {
      Session session = store.beginSession();
      for (int i = 0; i < 5; i++) {
        session.put(workload.bytes(scheme.keyLength()), workload.bytes(i));
      }
      session.commit();
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      ExportFile.write(store.snapshot(), out, 80);
      return out.toByteArray();
    }
  }

  public static void fuzzerTestOneInput(byte[] bytes) throws IOException {
    isImported(bytes);
  }

  static boolean isImported(byte[] bytes) throws IOException {
    Nomt store = null;
    try {
      ExportFile file = ExportFile.open(new ByteArrayInputStream(bytes));
      int scheme = file.scheme().ordinal();
      if (STORES[scheme] == null) {
        STORES[scheme] = StoreProofTest.tinyStore(file.scheme());
      }
      store = STORES[scheme];
      file.importInto(store, file.head().root());
      STORES[scheme] = null;
      store.close();
      return true;
    } catch (InvalidProofException e) {
      if (store != null && store.head().height() != 0) {
        throw new AssertionError("a refused export changed the store", e);
      }
      return false;
    }
  }
}
