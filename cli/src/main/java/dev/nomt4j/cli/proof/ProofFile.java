package dev.nomt4j.cli.proof;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.nomt4j.cli.input.BadInputException;
import dev.nomt4j.cli.input.InputFile;
import dev.nomt4j.cli.input.JsonInput;
import dev.nomt4j.cli.input.TextDecoder;
import dev.nomt4j.sql.RowProof;
import dev.nomt4j.trie.InvalidProofException;
import dev.nomt4j.trie.InvalidProofException.Reason;
import dev.nomt4j.trie.Proof;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringWriter;

/** A proof of keys or of rows, as JSON or binary. Whatever is wrong with it, it is invalid. */
final class ProofFile {
  private static final int PEEK_BYTES = 256;
  private static final byte[] BINARY = "NMT".getBytes(UTF_8);
  private static final byte[] BINARY_ROWS = "NMTR".getBytes(UTF_8);

  private final InputFile file;

  ProofFile(InputFile file) {
    this.file = file;
  }

  boolean isOfRows() throws IOException {
    // Without its zero bytes, UTF-16 reads as ASCII.
    String start = new String(file.peek(PEEK_BYTES), UTF_8).replace("\0", "");
    return file.startsWith(BINARY_ROWS)
        || (!file.startsWith(BINARY) && start.contains("\"rowProof\""));
  }

  Proof keys() throws IOException {
    if (file.startsWith(BINARY)) {
      return Proof.fromBytes(bytes());
    }
    JsonInput json = new JsonInput(new TextDecoder(file.bytes(), null));
    try {
      return ProofJson.read(json);
    } catch (BadInputException e) {
      throw new InvalidProofException(
          Reason.MALFORMED,
          "not a json or binary proof, at line " + json.line() + ": " + e.getMessage());
    }
  }

  RowProof rows() throws IOException {
    if (file.startsWith(BINARY)) {
      return RowProof.fromBytes(bytes());
    }
    StringWriter json = new StringWriter();
    new TextDecoder(new ByteArrayInputStream(bytes()), null).transferTo(json);
    return RowProof.fromJson(json.toString());
  }

  private byte[] bytes() throws IOException {
    if (file.sizeBytes() <= Proof.MAX_BYTES) {
      byte[] bytes = file.bytes().readNBytes(Proof.MAX_BYTES + 1);
      if (bytes.length <= Proof.MAX_BYTES) {
        return bytes;
      }
    }
    throw new InvalidProofException(
        Reason.TOO_LARGE, "a proof is at most " + Proof.MAX_BYTES + " bytes");
  }
}
