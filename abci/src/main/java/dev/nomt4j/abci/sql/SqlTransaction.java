package dev.nomt4j.abci.sql;

import com.google.protobuf.ByteString;
import dev.nomt4j.abci.Refusal;
import dev.nomt4j.abci.SigningKey;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A script with parameters, signed for one chain and one nonce. Immutable. */
public final class SqlTransaction {
  final TransactionFormat.Body body;
  private volatile @Nullable ChainScript script;

  private SqlTransaction(TransactionFormat.Body body) {
    this.body = body;
  }

  /**
   * Returns the bytes to broadcast.
   *
   * @param nonce how many of this key's transactions the chain has taken, failed ones too
   * @param maxWork the units that the whole script may use, up to the chain's limit
   * @param script statements that write, with semicolons between them
   * @param parameters one for each question mark, in order: null, or a Boolean, Integer, Long,
   *     Double, BigDecimal, String or byte array
   * @throws IllegalArgumentException if a parameter is of another class, or text is not Unicode
   */
  public static byte[] sign(
      SigningKey key,
      String chainId,
      long nonce,
      long maxWork,
      String script,
      @Nullable Object... parameters) {
    ByteString signer = ByteString.copyFrom(key.publicKey());
    return key.sign(
        TransactionFormat.write(
            new TransactionFormat.Body(
                signer, chainId, nonce, maxWork, script, Arrays.asList(parameters))));
  }

  static SqlTransaction decode(byte[] bytes) throws Refusal {
    return new SqlTransaction(TransactionFormat.read(bytes));
  }

  /** Parses the script when it is first needed, so that a stranger's never reaches the parser. */
  ChainScript script() throws Refusal {
    ChainScript parsed = script;
    if (parsed == null) {
      parsed = ChainScript.parse(body.script(), body.parameters());
      script = parsed;
    }
    return parsed;
  }
}
