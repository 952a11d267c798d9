import { compare, fromUtf8, toHex, utf8 } from "./bytes.js";
import type { ProvenRows } from "./sql/rows.js";
import type { Column } from "./sql/types.js";

export const ROW_FORMATS = ["table", "csv", "json"] as const;

export interface RowStyle {
  readonly format: (typeof ROW_FORMATS)[number];
  /** Whether CSV has its control characters escaped. */
  readonly forTerminal: boolean;
  /** Whether CSV has an apostrophe before text that would run as a formula. */
  readonly forSpreadsheet: boolean;
}

type Texts = readonly (string | null)[];

const CONTROL = /[\0-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\p{Surrogate}]/gu;
const SHORT_ESCAPES: Record<string, string> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };
const NO_WIDTH = /[\p{Mn}\p{Me}\p{Cf}\u1160-\u11ff]/u;
const WIDE =
  /[\p{Emoji_Presentation}\u1100-\u115f\u2e80-\u303e\u3041-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff00-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}]/u;
const EDGE_SPACE =
  /^[^\S\u00a0\u2007\u202f\ufeff]|[^\S\u00a0\u2007\u202f\ufeff]$|^[\x1c-\x1f]|[\x1c-\x1f]$/;

// As in the Java command, the first rows set the widths, and one long value juts out.
const MEASURED_ROWS = 1000;
const MEASURED_CHARS = 1 << 22;
const MAX_WIDTH = 200;

/** Makes text safe to show: nothing in it can move the cursor, or reorder or end the line. */
export function escape(text: string): string {
  return text.replace(
    CONTROL,
    (c) => SHORT_ESCAPES[c] ?? `\\u${c.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

function quote(text: string): string {
  return `"${escape(text.replace(/["\\]/g, "\\$&"))}"`;
}

/** Returns a field of a line `KEY,VALUE`. Text that could pass for anything else is quoted. */
export function field(bytes: Uint8Array | null, asText: boolean): string {
  if (bytes === null) {
    return "absent";
  }
  const text = asText ? fromUtf8(bytes) : null;
  if (text === null || compare(utf8(text), bytes) !== 0) {
    return toHex(bytes);
  }
  const quoted = quote(text);
  return /^(absent)?$|^0x|^ | $|,/.test(text) || quoted.length > text.length + 2 ? quoted : text;
}

export function rowLines({ columns, rows }: ProvenRows, style: RowStyle): string[] {
  const texts = rows.map((row) => row.texts);
  if (style.format === "csv") {
    return csvLines(columns, texts, style);
  }
  return style.format === "json" ? jsonLines(columns, texts) : tableLines(columns, texts);
}

export function isNumber({ type }: Column): boolean {
  return /INT|DECIMAL|DOUBLE/.test(type.kind);
}

function csvLines(columns: readonly Column[], rows: Texts[], style: RowStyle): string[] {
  const special = style.forSpreadsheet ? /[,"\r\n;\t]/ : /[,"\r\n]/;
  const text = (value: string) => {
    const isFormula = style.forSpreadsheet && /^ *[=+\-@\t\r\n＝＋－＠]/.test(value);
    const guarded = isFormula ? `'${value}` : value;
    const shown = style.forTerminal ? escape(guarded) : guarded;
    const plain = shown !== "" && !EDGE_SPACE.test(shown) && !special.test(shown);
    return plain ? shown : `"${shown.replaceAll('"', '""')}"`;
  };
  const line = (row: Texts) =>
    row.map((value, i) => (value === null || isNumber(columns[i]!) ? value : text(value))).join();
  return [columns.map((column) => text(column.name)).join()].concat(rows.map(line));
}

function jsonLines(columns: readonly Column[], rows: Texts[]): string[] {
  const member = (value: string | null, i: number) => {
    const { name, type } = columns[i]!;
    const isBare = value === null || /INT|DOUBLE|BOOLEAN/.test(type.kind);
    return `${quote(name)}:${isBare ? value : quote(value)}`;
  };
  return rows.map((row) => `{${row.map(member).join()}}`);
}

function tableLines(columns: readonly Column[], rows: Texts[]): string[] {
  const names: Texts = columns.map((column) => column.name);
  const cells = [names].concat(rows).map((row) => row.map((value) => escape(value ?? "NULL")));
  const widths = columns.map(() => 0);
  let chars = 0;
  for (const row of cells.slice(0, 1 + MEASURED_ROWS)) {
    if (chars < MEASURED_CHARS) {
      row.forEach((cell, i) => (widths[i] = Math.max(widths[i]!, width(cell))));
      chars += row.reduce((sum, cell) => sum + cell.length, 0);
    }
  }
  const align = (cell: string, i: number) => {
    const padding = " ".repeat(Math.max(0, widths[i]! - width(cell)));
    return isNumber(columns[i]!) ? padding + cell : i === widths.length - 1 ? cell : cell + padding;
  };
  const lines = cells.map((row) => row.map(align).join(" | "));
  lines.splice(1, 0, widths.map((count) => "-".repeat(count)).join("-+-"));
  return lines.concat(`(${rows.length} ${rows.length === 1 ? "row" : "rows"})`);
}

function width(cell: string): number {
  if (cell.length >= 2 * MAX_WIDTH) {
    return MAX_WIDTH;
  }
  const cells = [...cell].reduce(
    (sum, c) => sum + (NO_WIDTH.test(c) ? 0 : WIDE.test(c) ? 2 : 1),
    0,
  );
  return Math.min(MAX_WIDTH, cells);
}
