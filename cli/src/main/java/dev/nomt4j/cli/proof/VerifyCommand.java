package dev.nomt4j.cli.proof;

import dev.nomt4j.cli.command.Console;
import dev.nomt4j.cli.command.FormatOptions;
import dev.nomt4j.cli.command.NegativeAnswer;
import dev.nomt4j.cli.command.Subcommand;
import dev.nomt4j.cli.input.BadInputException;
import dev.nomt4j.cli.input.Hex;
import dev.nomt4j.cli.input.InputFile;
import dev.nomt4j.sql.ProvenRows;
import dev.nomt4j.trie.InvalidProofException;
import dev.nomt4j.trie.Lookup;
import dev.nomt4j.trie.NotCoveredException;
import dev.nomt4j.trie.Root;
import dev.nomt4j.trie.VerifiedProof;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = {
      "Check a proof against a root, with no store.",
      "Prints KEY,VALUE or KEY,absent for each key that it proves, or the rows of a table. The exit",
      "code is 1 if the proof is invalid or malformed. A borsh proof needs --key and --value, or",
      "--absent, since it holds neither."
    },
    footer = {
      "  nomt verify proof.json --root 0xROOT",
      "  nomt verify proof.json --root 0xROOT --key alice --text",
      "  nomt verify range.proof --root 0xROOT --prefix 0xab",
      "  nomt verify row.json --root 0xROOT --table accounts --key alice"
    })
public final class VerifyCommand implements Subcommand {
  @Parameters(index = "0", paramLabel = "FILE", description = "The proof, or - for standard input.")
  String fileName = "";

  @Option(
      names = "--root",
      paramLabel = "ROOT",
      required = true,
      description = "The root that you trust.")
  Root root = Root.EMPTY;

  @Option(
      names = "--prefix",
      paramLabel = "HEX",
      description = "Insist on a proof of all the keys that start so, and print those.")
  @Nullable String prefixHex;

  @Option(
      names = "--table",
      paramLabel = "NAME",
      description = "Insist on a proof of this table: of all its rows, or of the row with --key.")
  @Nullable String table;

  @Option(
      names = "--key-prefix",
      paramLabel = "HEX",
      description = "The key prefix of the database, if a program gave it one.")
  String keyPrefixHex = "";

  @Mixin KeyClaims claims = new KeyClaims();
  @Mixin FormatOptions format = new FormatOptions();

  @Override
  public void run(Console console) throws IOException {
    if (prefixHex != null && (table != null || !claims.isEmpty())) {
      throw new BadInputException("--prefix goes with none of --table, --key and --absent");
    }
    claims.check(table != null);
    try (InputFile file = console.open(fileName)) {
      ProofFile proof = new ProofFile(file);
      try {
        if (table != null || (prefixHex == null && proof.isOfRows())) {
          if (table == null && !claims.isEmpty()) {
            throw new BadInputException("the proof is of rows, so --key goes with --table");
          }
          printRows(console, proof.rows().verify(root, Hex.parse("--key-prefix", keyPrefixHex)));
        } else {
          printKeys(console, proof.verifyKeys(root, claims));
        }
      } catch (InvalidProofException | NotCoveredException e) {
        throw new NegativeAnswer(file.name() + ": " + e.getMessage(), e);
      }
    }
  }

  private void printKeys(Console console, VerifiedProof proof) {
    if (!claims.isEmpty()) {
      claims.lines(proof).forEach(console::println);
      return;
    }
    List<? extends Lookup> keys =
        prefixHex == null ? proof.keys() : proof.withPrefix(Hex.prefix(prefixHex, proof.scheme()));
    for (Lookup found : keys) {
      byte[] value = found instanceof Lookup.Present present ? present.value() : null;
      console.println(Hex.format(found.key()) + "," + claims.spelling.field(value));
    }
  }

  /** Whoever made the proof chose its subject, so that is either checked or shown. */
  private void printRows(Console console, ProvenRows proven) {
    String provenTable = proven.table().name();
    List<String> provenKey = proven.key().stream().map(VerifyCommand::text).toList();
    String subject =
        (provenKey.isEmpty() ? "all rows" : "the key (" + String.join(", ", provenKey) + ")")
            + " of "
            + provenTable;
    if (table == null) {
      console.message("the proof is of " + subject);
    } else if (!ProvenTable.isAbout(proven, table, claims.keys)) {
      throw new NegativeAnswer("the proof is valid, but of " + subject);
    }
    ProvenTable.print(proven, console, format);
  }

  private static String text(Object value) {
    if (value instanceof BigDecimal number) {
      return number.toPlainString();
    }
    return value instanceof byte[] bytes ? Hex.format(bytes) : value.toString();
  }
}
