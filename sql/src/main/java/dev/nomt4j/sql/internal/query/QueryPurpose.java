package dev.nomt4j.sql.internal.query;

/** What a query's rows are for. */
public enum QueryPurpose {
  /** For a reader: any plan will do. */
  READ,
  /** For a write: the plan ignores statistics, and scans go in key order. */
  WRITE,
  /** For a write that depends on the order of rows: ties are broken by the rows' values. */
  ORDERED_WRITE,
  /** For a reader, from a query that moves a sequence: it is planned as for a write. */
  DRAW
}
