package dev.nomt4j.cli.chain;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.nomt4j.abci.SigningKey;
import dev.nomt4j.cli.input.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An Ed25519 private key as PKCS #8 in PEM (RFC 8410), which OpenSSL reads and writes too. */
final class KeyFile {
  private static final String BEGIN = "-----BEGIN PRIVATE KEY-----";
  private static final String END = "-----END PRIVATE KEY-----";

  /** The DER that comes before the seed. */
  private static final byte[] PREFIX = HexFormat.of().parseHex("302e020100300506032b657004220420");

  private static final int DER_BYTES = PREFIX.length + 32;
  private static final int MAX_FILE_BYTES = 4096;
  private static final Pattern PEM = Pattern.compile(BEGIN + "\\s+([A-Za-z0-9+/]{64})\\s+" + END);

  private KeyFile() {}

  /** Writes a new key, durably, to a file that never existed and that only its owner can read. */
  static SigningKey create(Path file) throws IOException {
    SigningKey key = SigningKey.generate();
    byte[] der = ByteBuffer.allocate(DER_BYTES).put(PREFIX).put(key.seed()).array();
    String pem = BEGIN + "\n" + Base64.getEncoder().encodeToString(der) + "\n" + END + "\n";
    try (FileChannel out =
        FileChannel.open(
            file,
            Set.of(StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE),
            PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")))) {
      Channels.newOutputStream(out).write(pem.getBytes(US_ASCII));
      out.force(true);
    } catch (FileAlreadyExistsException e) {
      throw new BadInputException(file + " exists, and a key is never overwritten", e);
    } catch (NoSuchFileException e) {
      throw new BadInputException("the directory of " + file + " does not exist", e);
    }
    try (FileChannel directory = FileChannel.open(file.toAbsolutePath().getParent())) {
      directory.force(true);
    }
    return key;
  }

  static SigningKey read(Path file) throws IOException {
    Matcher pem;
    try (InputStream in = Files.newInputStream(file)) {
      pem = PEM.matcher(new String(in.readNBytes(MAX_FILE_BYTES), US_ASCII));
    } catch (NoSuchFileException e) {
      throw new BadInputException("there is no key " + file + ": nomt keygen makes one", e);
    }
    byte[] der = pem.find() ? Base64.getDecoder().decode(pem.group(1)) : new byte[DER_BYTES];
    if (!Arrays.equals(der, 0, PREFIX.length, PREFIX, 0, PREFIX.length)) {
      throw new BadInputException(file + " is no Ed25519 private key, as nomt keygen makes them");
    }
    return SigningKey.fromSeed(Arrays.copyOfRange(der, PREFIX.length, DER_BYTES));
  }
}
