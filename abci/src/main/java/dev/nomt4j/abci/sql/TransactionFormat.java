package dev.nomt4j.abci.sql;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.ByteString;
import dev.nomt4j.abci.Refusal;
import dev.nomt4j.abci.SigningKey;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Version 1 of a transaction's bytes. Numbers are big-endian, and <em>text</em> is a length of 4
 * bytes and then UTF-8.
 *
 * <pre>
 * "NMTQ", 1    5 bytes
 * public key   32
 * chain id     text
 * nonce        8
 * maxWork      8
 * script       text
 * parameters   each a tag and a value, up to the signature
 * signature    64, Ed25519 of all before it
 * </pre>
 */
final class TransactionFormat {
  private static final byte[] MAGIC = {'N', 'M', 'T', 'Q', 1};
  private static final int NULL = 0;
  private static final int BOOLEAN = 1;
  private static final int INTEGER = 2;
  private static final int DOUBLE = 3;
  private static final int DECIMAL = 4;
  private static final int TEXT = 5;
  private static final int BINARY = 6;

  /** With no exponent, a short text is a small number. */
  private static final Pattern PLAIN_DECIMAL = Pattern.compile("-?[0-9]{1,78}(\\.[0-9]{1,78})?");

  /** All that is signed. */
  record Body(
      ByteString signer,
      String chainId,
      long nonce,
      long maxWork,
      String script,
      List<@Nullable Object> parameters) {}

  private TransactionFormat() {}

  /** Returns the bytes that the signature is to follow. */
  static byte[] write(Body body) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (DataOutputStream out = new DataOutputStream(bytes)) {
      out.write(MAGIC);
      body.signer().writeTo(out);
      writeText(out, body.chainId());
      out.writeLong(body.nonce());
      out.writeLong(body.maxWork());
      writeText(out, body.script());
      for (Object parameter : body.parameters()) {
        writeParameter(out, parameter);
      }
    } catch (IOException e) {
      throw new IllegalArgumentException("text has half of a surrogate pair", e);
    }
    return bytes.toByteArray();
  }

  private static void writeParameter(DataOutputStream out, @Nullable Object value)
      throws IOException {
    if (value == null) {
      out.write(NULL);
    } else if (value instanceof Boolean truth) {
      out.write(BOOLEAN);
      out.writeBoolean(truth);
    } else if (value instanceof Integer || value instanceof Long) {
      out.write(INTEGER);
      out.writeLong(((Number) value).longValue());
    } else if (value instanceof Double number) {
      out.write(DOUBLE);
      out.writeDouble(number);
    } else if (value instanceof BigDecimal number) {
      out.write(DECIMAL);
      writeText(out, number.toPlainString());
    } else if (value instanceof String text) {
      out.write(TEXT);
      writeText(out, text);
    } else if (value instanceof byte[] binary) {
      out.write(BINARY);
      out.writeInt(binary.length);
      out.write(binary);
    } else {
      throw new IllegalArgumentException(
          "a parameter cannot be a " + value.getClass().getName() + ": pass it as text");
    }
  }

  private static void writeText(DataOutputStream out, String text) throws IOException {
    ByteBuffer utf8 = UTF_8.newEncoder().encode(CharBuffer.wrap(text));
    out.writeInt(utf8.remaining());
    ByteString.copyFrom(utf8).writeTo(out);
  }

  /** Verifies the signature, and reads what it covers. */
  static Body read(byte[] signed) throws Refusal {
    ByteBuffer in =
        ByteBuffer.wrap(signed, 0, Math.max(0, signed.length - SigningKey.SIGNATURE_BYTES));
    try {
      if (!Arrays.equals(take(in, MAGIC.length), MAGIC)) {
        throw malformed("it does not start with NMTQ and the version 1");
      }
      byte[] signer = take(in, SigningKey.PUBLIC_KEY_BYTES);
      if (!SigningKey.verify(signer, signed)) {
        throw new Refusal(SqlCodes.BAD_SIGNATURE, "the signature is false");
      }
      String chainId = readText(in);
      long nonce = in.getLong();
      long maxWork = in.getLong();
      String script = readText(in);
      List<@Nullable Object> parameters = new ArrayList<>();
      while (in.hasRemaining()) {
        parameters.add(readParameter(in));
      }
      if (nonce < 0 || maxWork < 0) {
        throw malformed("its nonce or its maxWork is negative");
      }
      return new Body(ByteString.copyFrom(signer), chainId, nonce, maxWork, script, parameters);
    } catch (BufferUnderflowException e) {
      throw malformed("it ends too soon");
    }
  }

  private static @Nullable Object readParameter(ByteBuffer in) throws Refusal {
    int tag = in.get();
    return switch (tag) {
      case NULL -> null;
      case BOOLEAN -> in.get() != 0;
      case INTEGER -> in.getLong();
      case DOUBLE -> in.getDouble();
      case DECIMAL -> decimal(readText(in));
      case TEXT -> readText(in);
      case BINARY -> take(in, in.getInt());
      default -> throw malformed("a parameter has the tag " + tag);
    };
  }

  private static BigDecimal decimal(String text) throws Refusal {
    if (!PLAIN_DECIMAL.matcher(text).matches()) {
      throw malformed("a decimal has up to 78 digits on each side of its point, and no exponent");
    }
    return new BigDecimal(text);
  }

  private static String readText(ByteBuffer in) throws Refusal {
    try {
      return UTF_8.newDecoder().decode(ByteBuffer.wrap(take(in, in.getInt()))).toString();
    } catch (CharacterCodingException e) {
      throw malformed("it has text that is not UTF-8");
    }
  }

  private static byte[] take(ByteBuffer in, int length) {
    if (length < 0 || length > in.remaining()) {
      throw new BufferUnderflowException();
    }
    byte[] bytes = new byte[length];
    in.get(bytes);
    return bytes;
  }

  private static Refusal malformed(String reason) {
    return new Refusal(SqlCodes.MALFORMED, "the transaction is malformed: " + reason);
  }
}
