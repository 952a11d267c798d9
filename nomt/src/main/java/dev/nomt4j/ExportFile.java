package dev.nomt4j;

import dev.nomt4j.trie.InvalidProofException;
import dev.nomt4j.trie.InvalidProofException.Reason;
import dev.nomt4j.trie.Proof;
import dev.nomt4j.trie.Root;
import dev.nomt4j.trie.Scheme;
import dev.nomt4j.trie.internal.keys.InclusiveRange;
import dev.nomt4j.trie.internal.prove.ProofRequest;
import dev.nomt4j.trie.internal.verify.ProofFormat;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.zip.CRC32C;

/**
 * A whole state as a stream of chunks, each with its range proof. Aux is not in it, as no root
 * covers that. Streams are left open. Integers are big-endian:
 *
 * <pre>
 * header:  89 "NMTX" 0D 0A 1A | u8 version | u8 scheme | u64 height | root | u32 CRC32C of those
 * chunks:  u32 length | proof, until one reaches the highest key
 * </pre>
 */
public final class ExportFile {
  private static final byte[] MAGIC = {(byte) 0x89, 'N', 'M', 'T', 'X', 0x0D, 0x0A, 0x1A};
  private static final int VERSION = 1;
  private static final int CHECKED_BYTES = MAGIC.length + 2 + Long.BYTES + Root.LENGTH;

  private static final int CHUNK_ENTRY_BYTES = 1 << 20;

  /** Room for the longest value and its proof. */
  private static final int MAX_CHUNK_BYTES = Nomt.MAX_VALUE_BYTES + CHUNK_ENTRY_BYTES;

  private final InputStream in;
  private final Scheme scheme;
  private final Head head;

  private ExportFile(InputStream in, Scheme scheme, Head head) {
    this.in = in;
    this.scheme = scheme;
    this.head = head;
  }

  /** Writes a snapshot's state, in bounded memory and while commits go on, and flushes. */
  public static void write(Snapshot snapshot, OutputStream out) throws IOException {
    write(snapshot, out, CHUNK_ENTRY_BYTES);
  }

  static void write(Snapshot snapshot, OutputStream out, int chunkEntryBytes) throws IOException {
    Scheme scheme = snapshot.scheme();
    ByteBuffer header = ByteBuffer.allocate(CHECKED_BYTES + Integer.BYTES);
    header.put(MAGIC).put((byte) VERSION).put((byte) ProofFormat.SCHEMES.indexOf(scheme));
    header.putLong(snapshot.height()).put(snapshot.root().toBytes());
    out.write(header.putInt(checksum(header.array())).array());
    for (InclusiveRange rest = InclusiveRange.all(scheme); rest != null; ) {
      InclusiveRange range = snapshot.proofs.chunkAt(rest, chunkEntryBytes);
      byte[] chunk = snapshot.proofs.prove(new ProofRequest(scheme).range(range)).toBytes();
      out.write(ByteBuffer.allocate(Integer.BYTES).putInt(chunk.length).array());
      out.write(chunk);
      rest = rest.above(range.last());
    }
    out.flush();
  }

  /** Returns whether the first 8 or more bytes of a file are those of an export. */
  public static boolean isExport(byte[] firstBytes) {
    return Arrays.equals(Arrays.copyOf(firstBytes, MAGIC.length), MAGIC);
  }

  /**
   * Reads the header, and leaves the chunks for one call of {@link #importInto}.
   *
   * @throws InvalidProofException if it is not an export's, is damaged, or has an unknown version
   */
  public static ExportFile open(InputStream in) throws IOException {
    if (!isExport(in.readNBytes(MAGIC.length))) {
      throw new InvalidProofException(Reason.MALFORMED, "the file is not a nomt4j export");
    }
    int version = read(in, 1)[0] & 0xFF;
    if (version != VERSION) {
      throw new InvalidProofException(
          Reason.UNKNOWN_VERSION,
          "the export has version " + version + ", and this release reads " + VERSION);
    }
    ByteBuffer header = ByteBuffer.allocate(CHECKED_BYTES + Integer.BYTES);
    header.put(MAGIC).put((byte) version).mark().put(read(in, header.remaining())).reset();
    int scheme = header.get() & 0xFF;
    long height = header.getLong();
    byte[] root = new byte[Root.LENGTH];
    header.get(root);
    Head head = new Head(height, Root.of(root));
    if (header.getInt() != checksum(header.array())
        || scheme >= ProofFormat.SCHEMES.size()
        || height < (head.root().equals(Root.EMPTY) ? 0 : 1)
        || height > StateImport.MAX_HEIGHT) {
      throw new InvalidProofException(Reason.MALFORMED, "the export's header is damaged");
    }
    return new ExportFile(in, ProofFormat.SCHEMES.get(scheme), head);
  }

  /** Returns the scheme that the header names. */
  public Scheme scheme() {
    return scheme;
  }

  /** Returns the height and root that the header names. Nothing vouches for them. */
  public Head head() {
    return head;
  }

  /** Imports at the header's height, as {@link #importInto(Nomt, Root, long)} does. */
  public Head importInto(Nomt store, Root trustedRoot) throws IOException {
    return importInto(store, trustedRoot, head.height());
  }

  /**
   * Loads the state, checking each chunk as it arrives. If this throws, the store is unchanged. It
   * uses up the stream, so it can be called once.
   *
   * @return the new head
   * @throws InvalidProofException if the export is of another root, damaged or incomplete
   * @throws IllegalArgumentException if the store has another scheme
   * @throws IllegalStateException unless the store has height 0
   */
  public Head importInto(Nomt store, Root trustedRoot, long height) throws IOException {
    if (store.scheme() != scheme) {
      throw new IllegalArgumentException(
          "the export's scheme is " + scheme + ", and the store's is " + store.scheme());
    }
    if (!trustedRoot.equals(head.root())) {
      throw new InvalidProofException(
          Reason.ROOT_MISMATCH, "the export has the root " + head.root() + ", not " + trustedRoot);
    }
    try (StateSync sync = store.beginSync(trustedRoot)) {
      for (long number = 1; !sync.isComplete(); number++) {
        try {
          sync.accept(readChunk());
        } catch (InvalidProofException e) {
          throw new InvalidProofException(e.reason(), "chunk " + number + ": " + e.getMessage());
        }
      }
      if (in.read() >= 0) {
        throw new InvalidProofException(Reason.MALFORMED, "bytes follow the export's last chunk");
      }
      return sync.finish(height);
    }
  }

  private Proof readChunk() throws IOException {
    long length = Integer.toUnsignedLong(ByteBuffer.wrap(read(in, Integer.BYTES)).getInt());
    if (length > MAX_CHUNK_BYTES) {
      throw new InvalidProofException(
          Reason.TOO_LARGE, "it claims " + length + " bytes, and the limit is " + MAX_CHUNK_BYTES);
    }
    return Proof.fromBytes(read(in, (int) length));
  }

  /** Takes memory only as the bytes arrive. */
  private static byte[] read(InputStream in, int length) throws IOException {
    byte[] bytes = in.readNBytes(length);
    if (bytes.length < length) {
      throw new InvalidProofException(Reason.MALFORMED, "the export ends early");
    }
    return bytes;
  }

  private static int checksum(byte[] header) {
    CRC32C crc = new CRC32C();
    crc.update(header, 0, CHECKED_BYTES);
    return (int) crc.getValue();
  }
}
