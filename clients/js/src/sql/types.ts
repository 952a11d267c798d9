export type Kind =
  | "BOOLEAN"
  | "TINYINT"
  | "SMALLINT"
  | "INTEGER"
  | "BIGINT"
  | "DECIMAL"
  | "DOUBLE"
  | "VARCHAR"
  | "VARBINARY"
  | "DATE"
  | "TIME"
  | "TIMESTAMP"
  | "TIMESTAMP_WITH_TIMEZONE"
  | "UUID";

export interface ColumnType {
  readonly kind: Kind;
  /** The digits of a DECIMAL, or the greatest length of text or binary; 0 for no limit. */
  readonly precision: number;
  /** The digits of a DECIMAL that follow the point. */
  readonly scale: number;
}

export interface Column {
  readonly name: string;
  readonly type: ColumnType;
  readonly nullable: boolean;
}

/**
 * A BIGINT is a `bigint`, and the smaller integers and DOUBLE are numbers. DECIMAL, UUID, dates and
 * times are strings, since JavaScript's own types would round them.
 */
export type SqlValue = boolean | number | bigint | string | Uint8Array;

/** A value that is known to be of its column's type. */
export interface Datum {
  readonly value: SqlValue;
  /** The one spelling that proofs and the command line give it. */
  readonly text: string;
  /** Returns its part of a primary key. Text is folded by its collation first. */
  key(descending: boolean, fold: (text: string) => string): Uint8Array;
}

/** How one kind is read. Each throws a `RangeError` for what is not a value of the type. */
export interface Codec {
  read(field: Uint8Array, type: ColumnType): Datum;
  parse(text: string, type: ColumnType): Datum;
}

export function demand(holds: boolean, type: ColumnType): asserts holds {
  if (!holds) {
    throw new RangeError(`a value is not of the type ${type.kind}`);
  }
}

/** Returns a datum whose key, when it descends, is its ascending key with every bit flipped. */
export function datum(
  value: SqlValue,
  text: string,
  ascending: (fold: (text: string) => string) => Uint8Array,
): Datum {
  return { value, text, key: (descending, fold) => directed(ascending(fold), descending) };
}

export function directed(key: Uint8Array, descending: boolean): Uint8Array {
  return descending ? key.map((byte) => ~byte) : key;
}
