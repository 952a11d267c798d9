import { compare, concat, fromBigInt, toBytes, utf8, type BytesLike } from "../bytes.js";
import { InvalidProofError, NotCoveredError } from "../errors.js";
import { hash, keyLength } from "../scheme.js";
import { VerifiedProof } from "../verified.js";
import type { RowClaim } from "./claim.js";
import { foldName, Table, type Collation } from "./table.js";
import type { Column, SqlValue } from "./types.js";

const MAX_PREFIX_BYTES = 4;
const CATALOG = 0;
const DEFINITION = 1;

/** What a verifier must be told, besides the root. */
export interface RowOptions {
  /** The key prefix of the database, if a program gave it one. */
  readonly keyPrefix?: BytesLike;
  /** Any of the program's own collations that the primary key has. */
  readonly collations?: Record<string, Collation>;
}

/** A row, in the order of the table's columns, with null for NULL. */
export interface Row {
  readonly values: readonly (SqlValue | null)[];
  /** The same, as the command line prints them. */
  readonly texts: readonly (string | null)[];
}

/**
 * What a proof of rows has shown to be under a root. Whoever made it chose the table and the key,
 * so ask for the ones that you need, with `row` or `allRows`.
 */
export class ProvenRows {
  readonly table: string;
  readonly columns: readonly Column[];
  readonly primaryKey: readonly string[];
  /** The primary key that was looked up, as text, or nothing if the rows are the whole table. */
  readonly key: readonly string[];
  /** The row with that key, or none if it is absent; or the table's rows in key order. */
  readonly rows: readonly Row[];
  /** The proof of keys that this rests on. */
  readonly state: VerifiedProof;
  readonly #definition: Table;
  readonly #keyPrefix: Uint8Array;

  constructor(claim: RowClaim, root: BytesLike, options: RowOptions = {}) {
    this.#keyPrefix = toBytes(options.keyPrefix ?? "", "the key prefix");
    if (this.#keyPrefix.length > MAX_PREFIX_BYTES) {
      throw new RangeError(`a key prefix has at most ${MAX_PREFIX_BYTES} bytes`);
    }
    this.state = new VerifiedProof(claim.proof, root);
    this.key = claim.key;
    try {
      this.#definition = this.#readDefinition(claim.table, options.collations ?? {});
      this.rows = this.#readRows();
    } catch (error) {
      throw asUnproven(error, claim.table);
    }
    const { name, columns, primaryKey } = this.#definition;
    this.table = name;
    this.columns = columns.map(({ name, type, nullable }) => ({ name, type, nullable }));
    this.primaryKey = primaryKey.map((part) => columns[part.position]!.name);
  }

  /** Returns the row with a key, given as text, or null if it is absent. Throws `NotCoveredError`. */
  row(table: string, ...key: string[]): Row | null {
    this.#requireSubject(table, key.length > 0 && key.length === this.key.length);
    const wanted = this.#definition.parseKey(key);
    this.#requireSubject(
      table,
      wanted.every((value, i) => value.text === this.key[i]),
    );
    return this.rows[0] ?? null;
  }

  /** Returns a table's rows. Throws `NotCoveredError` unless the proof is of all of them. */
  allRows(table: string): readonly Row[] {
    this.#requireSubject(table, this.key.length === 0);
    return this.rows;
  }

  /** Says what the proof is about, as in "the key (7) of accounts". */
  get subject(): string {
    const part = this.key.length === 0 ? "all rows" : `the key (${this.key.join(", ")})`;
    return `${part} of ${this.table}`;
  }

  #requireSubject(table: string, isOfKey: boolean): void {
    if (!isOfKey || foldName(table) !== foldName(this.table)) {
      throw new NotCoveredError(`the proof is valid, but of ${this.subject}`);
    }
  }

  #readDefinition(name: string, collations: Record<string, Collation>): Table {
    const catalogName = concat([[DEFINITION], utf8(foldName(`main.${name}`))]);
    const bytes = this.state.get(this.#stateKey(CATALOG, catalogName));
    const table = bytes === null ? null : new Table(bytes, collations);
    if (table === null || foldName(table.name) !== foldName(name)) {
      throw new RangeError(`there is no table ${name} in the root`);
    }
    return table;
  }

  #readRows(): Row[] {
    const table = this.#definition;
    const entries =
      this.key.length === 0
        ? this.state.withPrefix(this.#prefix(table.number))
        : this.#entryOfKey();
    return entries
      .map((entry) => {
        const row = table.readRow(entry.value);
        if (compare(entry.key, this.#stateKey(table.number, row.key)) !== 0) {
          throw new RangeError(`a row of ${table.name} lies under another row's key`);
        }
        return row;
      })
      .sort((a, b) => compare(a.key, b.key))
      .map(({ values }) => ({
        values: values.map((field) => field?.value ?? null),
        texts: values.map((field) => field?.text ?? null),
      }));
  }

  #entryOfKey(): { key: Uint8Array; value: Uint8Array }[] {
    const table = this.#definition;
    const values = table.parseKey(this.key);
    if (values.some((value, i) => value.text !== this.key[i])) {
      throw new RangeError("the key is not spelt as a proof spells it");
    }
    const key = this.#stateKey(table.number, table.encodeKey(values));
    const value = this.state.get(key);
    return value === null ? [] : [{ key, value }];
  }

  #prefix(table: number): Uint8Array {
    return concat([this.#keyPrefix, fromBigInt(BigInt(table), 4)]);
  }

  #stateKey(table: number, name: Uint8Array): Uint8Array {
    const { scheme } = this.state;
    const digest = hash(scheme, concat([fromBigInt(BigInt(table), 4), name]));
    return concat([this.#prefix(table), digest]).subarray(0, keyLength(scheme));
  }
}

/** The keys and values are true by now, so what is wrong is that they do not show these rows. */
function asUnproven(error: unknown, table: string): unknown {
  if (error instanceof NotCoveredError) {
    const message = `the proof does not cover what it claims of ${table}, under this key prefix`;
    return new InvalidProofError("UNPROVEN", message);
  } else if (error instanceof RangeError || error instanceof InvalidProofError) {
    return new InvalidProofError("UNPROVEN", error.message);
  }
  return error;
}
