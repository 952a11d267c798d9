package dev.nomt4j.cli.proof;

import dev.nomt4j.KeyRange;
import dev.nomt4j.Nomt;
import dev.nomt4j.Snapshot;
import dev.nomt4j.cli.command.Console;
import dev.nomt4j.cli.command.HeightOption;
import dev.nomt4j.cli.command.StoreArgument;
import dev.nomt4j.cli.command.Subcommand;
import dev.nomt4j.cli.command.TextKeyOption;
import dev.nomt4j.cli.input.BadInputException;
import dev.nomt4j.cli.input.Hex;
import dev.nomt4j.cli.input.table.RowKey;
import dev.nomt4j.cli.sql.TableShape;
import dev.nomt4j.sql.RowProof;
import dev.nomt4j.sql.SqlDatabase;
import dev.nomt4j.trie.Borsh;
import dev.nomt4j.trie.Evm;
import dev.nomt4j.trie.Proof;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = {
      "Print a proof of keys, of a prefix, or of SQL rows.",
      "A key or a row may be absent. The proof of a prefix or a table shows that it holds no more."
    },
    footer = {
      "  nomt prove db " + Subcommand.EXAMPLE_KEY + " > proof.json",
      "  nomt prove db alice --text --format evm",
      "  nomt prove db --prefix 0xab --format binary > range.proof",
      "  nomt prove db --table accounts alice > row.json"
    })
public final class ProveCommand implements Subcommand {
  enum Format {
    JSON,
    BINARY,
    BORSH,
    EVM
  }

  @Mixin StoreArgument store = new StoreArgument();

  @Parameters(
      index = "1..*",
      paramLabel = "KEY",
      description =
          "The keys: hex, or text with --text. With --table, the columns of one primary key.")
  List<String> keyTexts = new ArrayList<>();

  @Option(
      names = "--prefix",
      paramLabel = "HEX",
      description = "Prove all the keys that start so, and that there are no others.")
  List<String> prefixesHex = new ArrayList<>();

  @Option(
      names = "--table",
      paramLabel = "NAME",
      description = "Prove a row of a table or, with no KEY, all its rows.")
  @Nullable String table;

  @Option(
      names = "--format",
      paramLabel = "json|binary|borsh|evm",
      description =
          "Default: json. borsh is Rust NOMT's path proof for one key, and its multiproof for several."
              + " evm is one key of a sha256 store, in hex, for a contract.")
  Format format = Format.JSON;

  @Mixin TextKeyOption spelling = new TextKeyOption();
  @Mixin HeightOption at = new HeightOption();

  @Override
  public void run(Console console) throws IOException {
    if (table == null && keyTexts.isEmpty() && prefixesHex.isEmpty()) {
      throw new BadInputException("name a KEY, a --prefix or a --table to prove");
    }
    if (table != null
        && (format == Format.BORSH || format == Format.EVM || !prefixesHex.isEmpty())) {
      throw new BadInputException("--table goes with neither --prefix nor --format borsh or evm");
    }
    try (Nomt db = store.read();
        Snapshot view = at.snapshot(db)) {
      if (table == null) {
        proveKeys(console, view);
      } else {
        proveRows(console, SqlDatabase.on(db), view, table);
      }
    }
  }

  private void proveKeys(Console console, Snapshot view) throws IOException {
    Set<byte[]> keys = new TreeSet<>(Arrays::compareUnsigned);
    keyTexts.forEach(text -> keys.add(spelling.key(text, view.scheme())));
    List<KeyRange> ranges =
        prefixesHex.stream().map(hex -> KeyRange.prefix(Hex.prefix(hex, view.scheme()))).toList();
    Proof proof = view.prove(List.copyOf(keys), ranges);
    switch (format) {
      case JSON -> ProofJson.write(proof, console::println);
      case BINARY -> console.binaryOut().write(proof.toBytes());
      case EVM -> console.println(Hex.format(Evm.toBytes(proof)));
      case BORSH ->
          console
              .binaryOut()
              .write(keys.size() == 1 ? Borsh.toPathProof(proof) : Borsh.toMultiProof(proof));
    }
  }

  private Object[] rowKey(SqlDatabase tables, Snapshot view, String name) throws SQLException {
    try (Connection connection = tables.connect(view)) {
      return RowKey.parse(TableShape.find(connection, name).primaryKey(), keyTexts).toArray();
    }
  }

  private void proveRows(Console console, SqlDatabase tables, Snapshot view, String name)
      throws IOException {
    RowProof proof;
    try {
      proof =
          keyTexts.isEmpty()
              ? tables.proveTable(view, name)
              : tables.proveRow(view, name, rowKey(tables, view, name));
    } catch (SQLException e) {
      throw new BadInputException(String.valueOf(e.getMessage()), e);
    }
    if (format == Format.JSON) {
      console.println(proof.toJson());
    } else {
      console.binaryOut().write(proof.toBytes());
    }
  }
}
