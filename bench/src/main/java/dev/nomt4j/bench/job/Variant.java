package dev.nomt4j.bench.job;

import dev.nomt4j.trie.Scheme;
import java.util.List;

/**
 * An engine and a way to use it, written as the engine's name with any suffixes: {@code
 * nomt4j-jam-batched}.
 *
 * @param batched whether a block reads all its keys in one call
 * @param pipelined whether a block executes while the one before it is hashed and committed
 * @param prefixed whether all keys share their first eight bytes
 * @param history whether the store keeps what it needs for a rollback, if it does so by default
 * @param imported whether the accounts are loaded in one sorted import, rather than by commits
 */
public record Variant(
    String name,
    Kind kind,
    Scheme scheme,
    boolean batched,
    boolean pipelined,
    boolean prefixed,
    boolean history,
    boolean imported) {

  /** A store, with the suffixes that it takes. */
  public enum Kind {
    NOMT4J("nomt4j", "batched pipelined prefix nohistory imported blake3 sha256 jam"),
    NOMT_RS("nomt-rs", "batched prefix blake3 sha256"),
    COMMONWARE("commonware", "batched"),
    ROCKSDB("rocksdb", "batched prefix"),
    TUWENI("tuweni", "prefix");

    private final String label;
    private final String suffixes;

    Kind(String label, String suffixes) {
      this.label = label;
      this.suffixes = suffixes;
    }

    /** Returns the engine's name, which a Rust peer shares with its crate and its program. */
    public String label() {
      return label;
    }

    /** Returns whether the engine is a Rust program. */
    public boolean inRust() {
      return this == NOMT_RS || this == COMMONWARE;
    }

    /** Returns whether the root follows a {@link Scheme}. */
    public boolean hasScheme() {
      return this == NOMT4J || this == NOMT_RS;
    }
  }

  /**
   * Parses a name, which has the given scheme unless a suffix says otherwise.
   *
   * @throws IllegalArgumentException if the engine is unknown, or does not take a suffix
   */
  public static Variant parse(String name, Scheme defaultScheme) {
    for (Kind kind : Kind.values()) {
      if (name.equals(kind.label)) {
        return of(name, kind, List.of(), defaultScheme);
      }
      if (name.startsWith(kind.label + "-")) {
        String suffixes = name.substring(kind.label.length() + 1);
        return of(name, kind, List.of(suffixes.split("-", -1)), defaultScheme);
      }
    }
    throw new IllegalArgumentException(
        "unknown engine '"
            + name
            + "': the engines are nomt4j, nomt-rs, commonware, rocksdb"
            + " and tuweni");
  }

  private static Variant of(String name, Kind kind, List<String> suffixes, Scheme defaultScheme) {
    List<String> allowed = List.of(kind.suffixes.split(" ", -1));
    if (!allowed.containsAll(suffixes)) {
      throw new IllegalArgumentException(
          "unknown engine '%s': %s takes the suffixes -%s"
              .formatted(name, kind.label, String.join(", -", allowed)));
    }
    List<Scheme> schemes =
        List.of(Scheme.values()).stream().filter(s -> suffixes.contains(s.toString())).toList();
    if (schemes.size() > 1) {
      throw new IllegalArgumentException("engine '" + name + "' names more than one scheme");
    }
    Scheme scheme = schemes.isEmpty() ? defaultScheme : schemes.get(0);
    return new Variant(
        name,
        kind,
        kind.hasScheme() ? scheme : Scheme.BLAKE3,
        suffixes.contains("batched"),
        suffixes.contains("pipelined"),
        suffixes.contains("prefix"),
        !suffixes.contains("nohistory"),
        suffixes.contains("imported"));
  }

  /** Returns a name that variants share if they can start from the same loaded store. */
  public String storeName() {
    return kind.label
        + (kind.hasScheme() ? "-" + scheme : "")
        + (prefixed ? "-prefix" : "")
        + (history ? "" : "-nohistory")
        + (imported ? "-imported" : "");
  }

  /** Returns a name that variants share if the same blocks must give them the same root. */
  public String rootFamily() {
    return (kind.hasScheme() ? scheme.toString() : kind.label) + (prefixed ? "-prefix" : "");
  }
}
