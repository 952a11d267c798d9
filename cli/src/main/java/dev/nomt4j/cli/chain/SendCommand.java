package dev.nomt4j.cli.chain;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.nomt4j.Head;
import dev.nomt4j.abci.SigningKey;
import dev.nomt4j.abci.internal.network.CometRpc;
import dev.nomt4j.abci.internal.network.RpcError;
import dev.nomt4j.abci.sql.SqlTransaction;
import dev.nomt4j.cli.command.Console;
import dev.nomt4j.cli.command.NegativeAnswer;
import dev.nomt4j.cli.command.Subcommand;
import dev.nomt4j.cli.command.TextOptions;
import dev.nomt4j.cli.input.BadInputException;
import dev.nomt4j.cli.input.InputFile;
import dev.nomt4j.cli.sql.SqlText;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = {
      "Sign a SQL script, send it to a chain, and wait for its commit.",
      "Prints HEIGHT ROOT. The script is applied whole or not at all. The exit code is 1 if it is",
      "refused or fails, and 3 if its fate is unknown."
    },
    footer = {
      "  nomt send --node http://127.0.0.1:26650 --key net/admin.key schema.sql",
      "  nomt send --node URL --key a.key -c 'INSERT INTO t VALUES (?, ?)' --param 1 --param one"
    })
public final class SendCommand implements Subcommand {
  private static final int MAX_TRANSACTION_BYTES = 1 << 20;
  private static final char REPLACEMENT_CHARACTER = '\uFFFD';

  @Parameters(
      index = "0",
      arity = "0..1",
      paramLabel = "SCRIPT",
      description = "A file of statements, or - for standard input.")
  @Nullable String fileName;

  @Mixin NodeOptions node = new NodeOptions();

  @Option(
      names = "--key",
      paramLabel = "FILE",
      required = true,
      description = "The key to sign with.")
  String keyFile = "";

  @Option(names = "-c", paramLabel = "SQL", description = "The statements, in place of SCRIPT.")
  @Nullable String sql;

  @Option(
      names = "--param",
      paramLabel = "TEXT",
      description = "The value of the next question mark. Repeat it for each.")
  List<String> parameters = new ArrayList<>();

  @Option(
      names = "--max-work",
      paramLabel = "UNITS",
      description = "What the script may use (default: the chain's limit).")
  @Nullable Long maxWork;

  @Option(
      names = "--nonce",
      paramLabel = "N",
      description = "The nonce to sign (default: the key's next). A nonce is applied at most once.")
  @Nullable Long nonce;

  @Option(
      names = "--chain-id",
      paramLabel = "ID",
      description = "The chain to sign for (default: the one that the node names).")
  @Nullable String chainId;

  @Mixin TextOptions text = new TextOptions();

  @Override
  public void run(Console console) throws IOException {
    String script = script(console);
    if (!"UTF-8".equals(System.getProperty("sun.jnu.encoding"))
        && (sql + parameters).indexOf(REPLACEMENT_CHARACTER) >= 0) {
      throw new BadInputException("an argument has letters that this locale lacks: use UTF-8");
    }
    SigningKey key = KeyFile.read(Path.of(keyFile));
    JsonNode signer = new ObjectMapper().readTree(node.ask("/signer", key.publicKey(), 0).value());
    long nextNonce = signer.path("nonce").asLong();
    long signedNonce = nonce != null ? nonce : nextNonce;
    byte[] transaction =
        SqlTransaction.sign(
            key,
            chainId != null ? chainId : signer.path("chain_id").asText(),
            signedNonce,
            maxWork != null ? maxWork : signer.path("max_work").asLong(),
            script,
            parameters.toArray());
    if (transaction.length > MAX_TRANSACTION_BYTES) {
      throw tooLong();
    }

    CometRpc.Receipt receipt = broadcast(transaction, signedNonce, nextNonce);
    long height = receipt.height();
    if (!receipt.outcome().isOk()) {
      throw new NegativeAnswer(
          (height == 0 ? "refused: " : "failed at height " + height + ": ")
              + receipt.outcome().reason());
    }
    try {
      node.awaitBlock(height + 1);
      console.println(new Head(height, node.rpc().appHash(height + 1)));
    } catch (IOException e) {
      throw new IOException(
          "committed at height " + height + ", whose root is not known: " + e.getMessage(), e);
    }
  }

  private CometRpc.Receipt broadcast(byte[] transaction, long signedNonce, long nextNonce)
      throws IOException {
    try {
      return node.rpc().commit(transaction);
    } catch (IOException e) {
      // A known transaction whose nonce is not used up still waits in the mempool.
      if (signedNonce < nextNonce
          && e instanceof RpcError
          && String.valueOf(e.getMessage()).contains("already exists")) {
        throw new NegativeAnswer(
            "refused: the node has had this very transaction before, and its nonce is used up", e);
      }
      throw new IOException(
          "%s. The script may still be applied: with --nonce %d, it is safe to send again"
              .formatted(e.getMessage(), signedNonce),
          e);
    }
  }

  private String script(Console console) throws IOException {
    if (sql != null && fileName == null) {
      return sql;
    } else if (sql != null || fileName == null) {
      throw new BadInputException("give either a SCRIPT or -c");
    }
    try (InputFile file = console.open(fileName)) {
      return SqlText.read(file, text, MAX_TRANSACTION_BYTES).orElseThrow(SendCommand::tooLong);
    }
  }

  private static BadInputException tooLong() {
    return new BadInputException("a transaction has at most 1 MiB: send the script in parts");
  }
}
