package dev.nomt4j.cli.input;

import static dev.nomt4j.cli.input.BadInputException.quote;

import dev.nomt4j.Nomt;
import dev.nomt4j.trie.Root;
import dev.nomt4j.trie.Scheme;
import java.util.HexFormat;
import java.util.regex.Pattern;

/**
 * Bytes as text. They are read in either case, bare or after {@code 0x} or PostgreSQL's {@code \x},
 * and written in lower case after {@code 0x}.
 */
public final class Hex {
  private static final HexFormat FORMAT = HexFormat.of();

  private Hex() {}

  public static String format(byte[] bytes) {
    return "0x" + FORMAT.formatHex(bytes);
  }

  /** Parses bytes, which an error calls {@code what}. */
  public static byte[] parse(String what, String text) {
    String hex = text.strip();
    int start = prefixLength(hex);
    byte[] bytes = new byte[(hex.length() - start) / 2];
    if ((hex.length() - start) % 2 != 0) {
      throw malformed(what, hex, start);
    }
    try {
      for (int i = 0, at = start; i < bytes.length; i++, at += 2) {
        int high = HexFormat.fromHexDigit(hex.charAt(at));
        bytes[i] = (byte) (high << 4 | HexFormat.fromHexDigit(hex.charAt(at + 1)));
      }
    } catch (NumberFormatException e) {
      throw malformed(what, hex, start);
    }
    return bytes;
  }

  public static byte[] key(String text, Scheme scheme) {
    return requireKey(parse("the key", text), scheme);
  }

  public static byte[] requireKey(byte[] key, Scheme scheme) {
    if (key.length != scheme.keyLength()) {
      boolean fitsJam = key.length == Scheme.JAM.keyLength();
      throw new BadInputException(
          "the key "
              + quote(format(key))
              + " is "
              + key.length
              + (key.length == 1 ? " byte" : " bytes")
              + ", and keys of the "
              + scheme
              + " scheme are "
              + scheme.keyLength()
              + (fitsJam ? " (JAM's keys need a new store, made with --scheme jam)" : ""));
    }
    return key;
  }

  public static byte[] prefix(String text, Scheme scheme) {
    byte[] prefix = parse("the prefix", text);
    if (prefix.length > scheme.keyLength()) {
      throw new BadInputException(
          "the prefix is " + prefix.length + " bytes, and keys are " + scheme.keyLength());
    }
    return prefix;
  }

  public static byte[] value(String text) {
    byte[] value = parse("the value", text);
    if (value.length > Nomt.MAX_VALUE_BYTES) {
      throw new BadInputException("the value is " + value.length + " bytes, over the 64 MiB limit");
    }
    return value;
  }

  public static Root root(String text) {
    byte[] root = parse("the root", text);
    if (root.length != Root.LENGTH) {
      throw new BadInputException("a root is " + Root.LENGTH + " bytes, not " + root.length);
    }
    return Root.of(root);
  }

  /** Tells whether text says that it is hex. */
  public static boolean hasPrefix(String text) {
    return prefixLength(text.strip()) > 0;
  }

  /** In the text format of COPY, the backslash is doubled. */
  private static int prefixLength(String text) {
    if (text.startsWith("0x") || text.startsWith("0X") || text.startsWith("\\x")) {
      return 2;
    }
    return text.startsWith("\\\\x") ? 3 : 0;
  }

  private static BadInputException malformed(String what, String hex, int start) {
    String subject = what + " " + quote(hex);
    if (Pattern.matches("\\d([.,]\\d{1,20})?[eE]\\+\\d{1,3}", hex)) {
      return new BadInputException(
          subject + " is not hex: a spreadsheet has rounded it; export the column as text");
    }
    for (int at = start; at < hex.length(); at++) {
      int c = hex.codePointAt(at);
      if (!HexFormat.isHexDigit(c)) {
        String shown = c > ' ' && c < 0x7f ? "'" + (char) c + "'" : String.format("U+%04X", c);
        return new BadInputException(subject + " is not hex: it has " + shown);
      }
    }
    return new BadInputException(
        subject + " has an odd number of hex digits (" + (hex.length() - start) + ")");
  }
}
