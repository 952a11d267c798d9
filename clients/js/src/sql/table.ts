import { concat } from "../bytes.js";
import { CODECS } from "./codecs.js";
import { integerKey } from "./numbers.js";
import { Source } from "./source.js";
import type { Column, ColumnType, Datum, Kind } from "./types.js";

/** Maps text to the form by which it is compared. */
export type Collation = (text: string) => string;

const TABLE = 1;
const MAX_SCALE = 78;
const BUILT_IN: Record<string, Collation> = {
  BINARY: (text) => text,
  NOCASE: (text) => text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase()),
  RTRIM: trimSpaces,
};

/** The cased letters that are newer than Unicode 13, by which names are folded. */
const TOO_NEW = /[\u1c89\u1c8a\u2c2f\u2c5f\ua7c0\ua7c1\ua7cb-\ua7f4]/;

interface StoredColumn extends Column {
  /** The value in rows that were written before the column was added. */
  readonly backfill: Datum | null;
}

interface KeyPart {
  readonly position: number;
  readonly collation: string;
  readonly descending: boolean;
}

/** Returns the form that all of a name's spellings share. Each UTF-16 unit is folded alone. */
export function foldName(name: string): string {
  return name.replace(/[^]/g, (unit) => {
    const upper = unit.toUpperCase();
    return TOO_NEW.test(unit) ? unit : (upper.length === 1 ? upper : unit).toLowerCase()[0]!;
  });
}

function trimSpaces(text: string): string {
  let end = text.length;
  while (text[end - 1] === " ") {
    end--;
  }
  return text.slice(0, end);
}

/** A table's definition, as far as its rows and their keys need it. */
export class Table {
  readonly name: string;
  readonly number: number;
  readonly columns: readonly StoredColumn[];
  /** No parts if the table has a hidden key. */
  readonly primaryKey: readonly KeyPart[];
  readonly #collations: Map<string, Collation>;

  constructor(definition: Uint8Array, collations: Record<string, Collation>) {
    const input = new Source(definition);
    const text = () => input.text();
    if (input.u8() !== TABLE) {
      throw new RangeError("the name is not that of a table");
    }
    text(); // The schema.
    this.name = text();
    this.number = input.count();
    input.count(); // The next index's id.
    input.list(() => [text(), text()]); // Options.
    this.columns = input.list(() => readColumn(input));
    this.primaryKey = this.#readIndex(input);
    input.list(() => this.#readIndex(input));
    input.list(() => [text(), text()]); // Checks.
    input.list(() => [
      text(),
      input.list(() => input.count()),
      text(),
      input.list(text),
      text(),
      text(),
    ]); // Foreign keys.
    input.requireEnd();
    const named = Object.entries({ ...collations, ...BUILT_IN });
    this.#collations = new Map(named.map(([name, fold]) => [name.toUpperCase(), fold]));
  }

  #readIndex(input: Source): KeyPart[] {
    input.count(); // Its id, its name, and whether it is unique and a constraint.
    input.text();
    input.take(2);
    return input.list(() => {
      const position = input.count();
      if (position >= this.columns.length) {
        throw new RangeError(`there is no column ${position}`);
      }
      return { position, collation: input.text(), descending: input.flag() };
    });
  }

  /** Reads a primary key that is given as text. */
  parseKey(texts: readonly string[]): Datum[] {
    if (texts.length !== this.primaryKey.length) {
      throw new RangeError(`the key of ${this.name} has ${this.primaryKey.length} columns`);
    }
    return this.primaryKey.map((part, i) => {
      const { type } = this.columns[part.position]!;
      return CODECS[type.kind].parse(texts[i]!, type);
    });
  }

  encodeKey(values: readonly (Datum | null)[]): Uint8Array {
    return concat(
      this.primaryKey.map((part, i) => {
        const fold = this.#collations.get(part.collation.toUpperCase());
        const value = values[i];
        if (fold === undefined || !value) {
          throw new RangeError(fold ? "a key is NULL" : `collation ${part.collation} is not given`);
        }
        return value.key(part.descending, fold);
      }),
    );
  }

  /** Reads a row, and encodes its key. The last fields are left out while they equal the backfill. */
  readRow(bytes: Uint8Array): { values: (Datum | null)[]; key: Uint8Array } {
    const input = new Source(bytes);
    const hiddenKey = this.primaryKey.length === 0 ? integerKey(input.long()) : null;
    const values = this.columns.map((column) => {
      const value = input.remaining === 0 ? column.backfill : readField(input, column.type);
      if (value === null && !column.nullable) {
        throw new RangeError(`there is NULL in column ${column.name}`);
      }
      return value;
    });
    input.requireEnd();
    const key = hiddenKey ?? this.encodeKey(this.primaryKey.map((part) => values[part.position]!));
    return { values, key };
  }
}

function readColumn(input: Source): StoredColumn {
  const name = input.text();
  const type = { kind: input.text() as Kind, precision: input.count(), scale: input.count() };
  if (!Object.hasOwn(CODECS, type.kind) || type.scale > MAX_SCALE) {
    throw new RangeError(`column ${name} has a type that this release does not know`);
  }
  const nullable = input.flag();
  input.text(); // Its collation, its default, its identity and where that starts.
  input.optionalBlob();
  input.text();
  input.long();
  return { name, type, nullable, backfill: readField(input, type) };
}

function readField(input: Source, type: ColumnType): Datum | null {
  const field = input.optionalBlob();
  return field === null ? null : CODECS[type.kind].read(field, type);
}
