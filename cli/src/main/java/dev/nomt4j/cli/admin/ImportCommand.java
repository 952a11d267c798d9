package dev.nomt4j.cli.admin;

import dev.nomt4j.ExportFile;
import dev.nomt4j.Head;
import dev.nomt4j.Nomt;
import dev.nomt4j.Options;
import dev.nomt4j.StateImport;
import dev.nomt4j.allocator.NotAStoreException;
import dev.nomt4j.cli.command.Console;
import dev.nomt4j.cli.command.CreatingCommand;
import dev.nomt4j.cli.command.CsvOptions;
import dev.nomt4j.cli.command.DecimalValuesOption;
import dev.nomt4j.cli.command.NegativeAnswer;
import dev.nomt4j.cli.command.Progress;
import dev.nomt4j.cli.input.BadInputException;
import dev.nomt4j.cli.input.InputFile;
import dev.nomt4j.cli.input.state.StateFile;
import dev.nomt4j.trie.InvalidProofException;
import dev.nomt4j.trie.Root;
import dev.nomt4j.trie.Scheme;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = {
      "Load an export or a state file into a store of height 0: all or nothing.",
      "An export brings its scheme and height. A state file becomes height 1: it is CSV or TSV of key",
      "and value in any order, or JAM's JSON or chain spec. Gzipped files are read as they are."
    },
    footer = {
      "  nomt import db state.csv",
      "  nomt import db balances.csv --decimal-values 32",
      "  nomt import db state.nomt --root 0xROOT"
    })
public final class ImportCommand extends CreatingCommand {
  static final int EXPORT_MAGIC_BYTES = 8;

  @Parameters(index = "1", paramLabel = "FILE", description = "The file, or - for standard input.")
  String fileName = "";

  @Option(names = "--root", paramLabel = "ROOT", description = "The root that the state must have.")
  @Nullable Root root;

  @Mixin CsvOptions csv = new CsvOptions();
  @Mixin DecimalValuesOption decimals = new DecimalValuesOption();

  @Option(
      names = "--temp-dir",
      paramLabel = "DIR",
      description = "Where to sort a large state file (default: the system's).")
  Path tempDirectory = Path.of(System.getProperty("java.io.tmpdir"));

  @Override
  protected void work(Console console) throws IOException {
    try (InputFile file = console.open(fileName)) {
      Scheme expected = inspectStore();
      boolean isExport = ExportFile.isExport(file.peek(EXPORT_MAGIC_BYTES));
      console.println(
          isExport ? importExport(console, file) : importState(console, file, expected));
    }
  }

  private Head importExport(Console console, InputFile file) throws IOException {
    try (Progress progress = Progress.reading(console, file)) {
      ExportFile export = ExportFile.open(file.bytes());
      Root claimed = export.head().root();
      requireRoot(claimed, file);
      try (Nomt db = openEmpty(options(export.scheme(), file))) {
        return export.importInto(db, claimed);
      }
    } catch (InvalidProofException e) {
      throw new NegativeAnswer(file.name() + ": " + e.getMessage(), e);
    }
  }

  private void requireRoot(@Nullable Root claimed, InputFile file) {
    if (claimed != null && root != null && !claimed.equals(root)) {
      throw new NegativeAnswer(
          file.name() + ": root mismatch: it is of " + claimed + ", not " + root);
    }
  }

  /** Reads the whole file before it opens the store, since JSON may name its scheme last. */
  private Head importState(Console console, InputFile file, Scheme expected) throws IOException {
    try (StateFile state = new StateFile(file, tempDirectory)) {
      try (Progress progress = Progress.reading(console, file)) {
        state.read(csv.dialect(null), expected, decimals.spelling(file::notice));
      }
      if (state.isBlank() && root == null) {
        throw file.error("the file is empty: to import an empty state, give its --root");
      }
      Root stated = state.stateRoot();
      requireRoot(stated, file);
      try (Nomt db = openEmpty(state.isOfJam() ? options(Scheme.JAM, file) : options());
          StateImport load = db.beginImport();
          Progress progress = new Progress(console, "Building", state.rows(), "", 1)) {
        state.forEachInOrder(
            db.scheme(),
            csv.duplicates,
            (key, value) -> {
              load.put(key, value);
              progress.step(1);
            });
        return finish(load, stated == null ? root : stated, file);
      }
    }
  }

  /**
   * Returns the scheme of a CSV file's keys. It refuses a store in use, before {@code --history}
   * can change it.
   */
  private Scheme inspectStore() {
    try (Nomt db = store.read()) {
      requireEmpty(db);
      return Objects.requireNonNullElse(scheme, db.scheme());
    } catch (NotAStoreException e) {
      // If the directory holds something else, creating the store will say so.
      return Objects.requireNonNullElse(scheme, Scheme.BLAKE3);
    }
  }

  private Nomt openEmpty(Options options) {
    Nomt db = open(options);
    try {
      requireEmpty(db);
      return db;
    } catch (BadInputException e) {
      db.close();
      throw e;
    }
  }

  private void requireEmpty(Nomt db) {
    if (db.head().height() != 0) {
      throw new BadInputException(
          "import needs a store of height 0, and "
              + store.path()
              + " has height "
              + db.head().height());
    }
  }

  private static Head finish(StateImport load, @Nullable Root expected, InputFile file) {
    try {
      return load.finish(1, expected);
    } catch (IllegalArgumentException e) {
      throw new NegativeAnswer(file.name() + ": root mismatch: " + e.getMessage(), e);
    }
  }
}
