package dev.nomt4j.sql.internal.catalog;

/** Where definitions are kept. Each tier numbers its own tables. */
public enum StorageTier {
  /** The authenticated state: the schema {@code main}. */
  STATE(0),
  /** The aux space: the schema {@code local}, and those of persistent modules. */
  AUX(1),
  /** A store in memory: the schema {@code memory}, and those of other modules. */
  MEMORY(2);

  private final int code;

  StorageTier(int code) {
    this.code = code;
  }

  public int code() {
    return code;
  }
}
