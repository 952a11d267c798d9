package dev.nomt4j.cli.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.nomt4j.cli.input.BadInputException;
import dev.nomt4j.cli.input.Hex;
import dev.nomt4j.cli.output.Printable;
import dev.nomt4j.trie.Root;
import dev.nomt4j.trie.Scheme;
import dev.nomt4j.trie.internal.hash.ValueHash;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option of the commands that take keys and values as text, in place of hex. */
public final class TextKeyOption {
  private static final char REPLACEMENT_CHARACTER = '\uFFFD';

  @Option(
      names = "--text",
      description = "A key is the scheme's hash of the text given, and a value is UTF-8 text.")
  public boolean text;

  /** Returns a key of the state. One of JAM is the first 31 bytes of the hash. */
  public byte[] key(String argument, Scheme scheme) {
    if (!text) {
      return Hex.key(argument, scheme);
    }
    byte[] name = bytes("the key", argument);
    byte[] hash = new byte[Root.LENGTH];
    ValueHash.hash(scheme, name, 0, name.length, hash, 0);
    return Arrays.copyOf(hash, scheme.keyLength());
  }

  /** Returns the bytes of an argument, which an error calls {@code what}. */
  public byte[] bytes(String what, String argument) {
    if (!text) {
      return Hex.parse(what, argument);
    } else if (argument.indexOf(REPLACEMENT_CHARACTER) >= 0) {
      throw new BadInputException(
          what + " has letters that Java could not decode: use a UTF-8 locale, or hex");
    }
    return argument.getBytes(UTF_8);
  }

  /**
   * Returns a field of a line {@code KEY,VALUE}. Text that could pass for anything else is a JSON
   * string, and bytes that are not text stay hex.
   */
  public String field(byte @Nullable [] bytes) {
    if (bytes == null) {
      return "absent";
    }
    String plain = text ? decode(bytes) : null;
    if (plain == null) {
      return Hex.format(bytes);
    }
    String quoted = Printable.quoted(plain);
    boolean misleads =
        plain.isEmpty()
            || plain.equals("absent")
            || plain.startsWith("0x")
            || plain.startsWith(" ")
            || plain.endsWith(" ")
            || plain.contains(",");
    return misleads || quoted.length() > plain.length() + 2 ? quoted : plain;
  }

  /** Returns the text of some bytes, or null if they are not UTF-8. */
  public static @Nullable String decode(byte[] bytes) {
    String decoded = new String(bytes, UTF_8);
    return Arrays.equals(decoded.getBytes(UTF_8), bytes) ? decoded : null;
  }
}
