package dev.nomt4j.cli.proof;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.nomt4j.cli.input.BadInputException;
import dev.nomt4j.cli.input.Hex;
import dev.nomt4j.cli.input.InputFile;
import dev.nomt4j.cli.input.InputLimits;
import dev.nomt4j.cli.input.JsonInput;
import dev.nomt4j.cli.input.TextDecoder;
import dev.nomt4j.sql.RowProof;
import dev.nomt4j.trie.Evm;
import dev.nomt4j.trie.InvalidProofException;
import dev.nomt4j.trie.InvalidProofException.Reason;
import dev.nomt4j.trie.Proof;
import dev.nomt4j.trie.Root;
import dev.nomt4j.trie.VerifiedProof;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.util.regex.Pattern;

/** A proof of keys or of rows, in any form. Whatever is wrong with it, it is invalid. */
final class ProofFile {
  private static final int PEEK_BYTES = 256;

  /** As much as {@code prove} makes in a heap of this size. */
  private static final long HEAP_BYTES = Runtime.getRuntime().maxMemory() / 5;

  private static final Pattern EVM_HEX = Pattern.compile("(?is)\\W*(0x)?4e4d5445.*");

  private final InputFile file;

  /** The first bytes, a character each. */
  private final String start;

  ProofFile(InputFile file) throws IOException {
    this.file = file;
    this.start = new String(file.peek(PEEK_BYTES), ISO_8859_1);
  }

  boolean isOfRows() {
    return start.startsWith("NMTR")
        || (!start.startsWith("NMT") && startAsText().contains("\"rowProof\""));
  }

  /** Without its zero bytes, UTF-16 reads as ASCII. */
  private String startAsText() {
    return start.replace("\0", "");
  }

  VerifiedProof verifyKeys(Root root, KeyClaims claims) throws IOException {
    if (start.startsWith("NMT")) {
      return (start.startsWith("NMTE") ? Evm.fromBytes(bytes()) : Proof.fromBytes(bytes()))
          .verify(root);
    } else if (EVM_HEX.matcher(startAsText()).matches()) {
      return Evm.fromBytes(hex()).verify(root);
    }
    InputStream json = file.bytes();
    // Borsh has no mark of its own, but it has zeros where only UTF-16 has them too.
    if (start.indexOf('\0') >= 0) {
      byte[] bytes = bytes();
      BorshProof borsh = BorshProof.recognise(bytes);
      if (borsh != null) {
        return borsh.verify(root, claims);
      }
      json = new ByteArrayInputStream(bytes);
    }
    return ProofJson.read(new JsonInput(new TextDecoder(json, null))).verify(root);
  }

  RowProof rows() throws IOException {
    return start.startsWith("NMT") ? RowProof.fromBytes(bytes()) : RowProof.fromJson(text());
  }

  private byte[] hex() throws IOException {
    String text = text();
    try {
      return Hex.parse("the proof", text);
    } catch (BadInputException e) {
      throw new InvalidProofException(Reason.MALFORMED, String.valueOf(e.getMessage()));
    }
  }

  /** A parser holds text at two bytes a character, and then copies it. */
  private String text() throws IOException {
    StringWriter text = new StringWriter();
    new TextDecoder(new ByteArrayInputStream(bytes(HEAP_BYTES / 2)), null).transferTo(text);
    return text.toString();
  }

  private byte[] bytes() throws IOException {
    return bytes(HEAP_BYTES);
  }

  private byte[] bytes(long heapBytes) throws IOException {
    int limit = (int) Math.min(Proof.MAX_BYTES, heapBytes);
    if (file.sizeBytes() <= limit) {
      byte[] bytes = file.bytes().readNBytes(limit + 1);
      if (bytes.length <= limit) {
        return bytes;
      }
    }
    if (limit < Proof.MAX_BYTES && file.sizeBytes() <= Proof.MAX_BYTES) {
      throw InputLimits.overHeapShare("the proof", limit, "bytes");
    }
    throw new InvalidProofException(
        Reason.TOO_LARGE, "a proof is at most " + Proof.MAX_BYTES + " bytes");
  }
}
