package dev.nomt4j.cli.chain;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.nomt4j.abci.internal.network.CometRpc;
import dev.nomt4j.cli.command.Console;
import dev.nomt4j.cli.command.FormatOptions;
import dev.nomt4j.cli.command.HeightOption;
import dev.nomt4j.cli.command.NegativeAnswer;
import dev.nomt4j.cli.command.Subcommand;
import dev.nomt4j.cli.input.BadInputException;
import dev.nomt4j.cli.proof.ProvenTable;
import dev.nomt4j.sql.ProvenRows;
import dev.nomt4j.sql.RowProof;
import dev.nomt4j.trie.InvalidProofException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = {
      "Print a row or a table of a chain, verified against the app hash of the next header.",
      "A row that is proved absent prints no row. The exit code is 1 if the proof is invalid."
    },
    footer = {
      "  nomt query --node http://127.0.0.1:26650 --table accounts alice",
      "  nomt query --node URL --headers http://127.0.0.1:8888 --table accounts --format csv"
    })
public final class QueryCommand implements Subcommand {
  @Mixin NodeOptions node = new NodeOptions();

  @Option(names = "--table", paramLabel = "NAME", required = true, description = "The table.")
  String table = "";

  @Parameters(
      paramLabel = "VALUE",
      description = "The columns of one primary key. With none, all rows are printed.")
  List<String> key = new ArrayList<>();

  @Option(
      names = "--headers",
      paramLabel = "URL",
      description = "Whom to trust for headers, such as a light client (default: the node).")
  @Nullable String headersUrl;

  @Mixin HeightOption at = new HeightOption();
  @Mixin FormatOptions format = new FormatOptions();

  @Override
  public void run(Console console) throws IOException {
    if (at.height != null && at.height < 1) {
      throw new BadInputException("a chain's heights start at 1, and --at is " + at.height);
    }
    CometRpc headers = headersUrl == null ? node.rpc() : node.rpc(headersUrl);
    List<String> subject = Stream.concat(Stream.of(table), key.stream()).toList();
    CometRpc.Answer answer =
        node.ask(
            "/rows",
            new ObjectMapper().writeValueAsBytes(subject),
            at.height == null ? 0 : at.height);
    ProvenRows proven;
    try {
      RowProof proof = RowProof.fromBytes(answer.value());
      proven =
          at.height == null
              ? verifyLatest(proof, answer.height(), headers)
              : verify(proof, at.height, headers);
    } catch (InvalidProofException e) {
      throw new NegativeAnswer("the node's proof is invalid: " + e.getMessage(), e);
    }
    if (!ProvenTable.isAbout(proven, table, key)) {
      throw new NegativeAnswer("the node's proof is valid, but of other rows");
    }
    ProvenTable.print(proven, console, format);
  }

  /**
   * An idle chain may make no next header. Its last block has then changed nothing, so the same
   * proof holds against that block's own header.
   */
  private ProvenRows verifyLatest(RowProof proof, long height, CometRpc headers)
      throws IOException {
    if (node.rpc().height() == height) {
      try {
        return proof.verify(headers.appHash(height));
      } catch (InvalidProofException changed) {
        return verify(proof, height, headers);
      }
    }
    return verify(proof, height, headers);
  }

  private ProvenRows verify(RowProof proof, long height, CometRpc headers) throws IOException {
    node.awaitBlock(height + 1);
    return proof.verify(headers.appHash(height + 1));
  }
}
