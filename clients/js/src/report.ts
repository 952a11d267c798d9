import { compare, toBytes, toHex, utf8 } from "./bytes.js";
import { NotCoveredError } from "./errors.js";
import { readAny, requireKeys, requireRows } from "./forms.js";
import { field, rowLines, type RowStyle } from "./print.js";
import { keyLength, textKey } from "./scheme.js";
import { ProvenRows } from "./sql/rows.js";
import { VerifiedProof } from "./verified.js";

/** What a user asks of a proof, by the options of `nomt verify`. */
export interface Question extends RowStyle {
  readonly root: Uint8Array;
  readonly prefix?: string;
  readonly table?: string;
  readonly keyPrefix?: string;
  readonly keys: readonly string[];
  readonly values: readonly string[];
  readonly absentKeys: readonly string[];
  readonly text: boolean;
}

/** The lines for standard output, and any remark for standard error. */
export interface Report {
  readonly lines: readonly string[];
  readonly remark?: string;
}

/** Throws a `RangeError` if the options do not go together. */
export function checkQuestion(question: Question): void {
  const { prefix, table, keys, values, absentKeys } = question;
  if (prefix !== undefined && (table !== undefined || keys.length + absentKeys.length > 0)) {
    throw new RangeError("--prefix goes with none of --table, --key and --absent");
  } else if (table !== undefined && values.length + absentKeys.length > 0) {
    throw new RangeError("--table goes with neither --value nor --absent");
  } else if (values.length > 0 && values.length !== keys.length) {
    throw new RangeError("give one --value for each --key, or none");
  }
}

/** Verifies a proof, and returns what `nomt verify` prints for it. */
export function report(file: Uint8Array, question: Question): Report {
  const proof = readAny(file);
  const namesKeys = question.keys.length + question.absentKeys.length > 0;
  if (question.table === undefined && (question.prefix !== undefined || !("table" in proof))) {
    const state = new VerifiedProof(requireKeys(proof), question.root);
    return { lines: namesKeys ? claimedLines(state, question) : keyLines(state, question) };
  } else if (question.table === undefined && namesKeys) {
    throw new RangeError("the proof is of rows, so --key goes with --table");
  }
  const rows = new ProvenRows(requireRows(proof), question.root, question);
  if (question.table === undefined) {
    return { lines: rowLines(rows, question), remark: `the proof is of ${rows.subject}` };
  } else if (namesKeys) {
    rows.row(question.table, ...question.keys);
  } else {
    rows.allRows(question.table);
  }
  return { lines: rowLines(rows, question) };
}

function keyLines(state: VerifiedProof, question: Question): string[] {
  const prefix = question.prefix === undefined ? null : toBytes(question.prefix, "the prefix");
  if (prefix !== null && prefix.length > keyLength(state.scheme)) {
    throw new RangeError("the prefix is longer than a key");
  }
  return (prefix === null ? state.keys() : state.withPrefix(prefix)).map(
    (found) => `${toHex(found.key)},${field("value" in found ? found.value : null, question.text)}`,
  );
}

function claimedLines(state: VerifiedProof, question: Question): string[] {
  const { keys, values, absentKeys, text } = question;
  const bytes = (given: string, what: string) => (text ? utf8(given) : toBytes(given, what));
  return keys.concat(absentKeys).map((given, index) => {
    const key = field(bytes(given, "the key"), text);
    const value = state.get(text ? textKey(state.scheme, given) : given);
    const stated = values[index];
    const holds =
      stated === undefined
        ? index < keys.length || value === null
        : value !== null && compare(value, bytes(stated, "the value")) === 0;
    if (!holds) {
      throw new NotCoveredError(`the proof is valid, but the key ${key} is ${field(value, text)}`);
    }
    return `${key},${field(value, text)}`;
  });
}
