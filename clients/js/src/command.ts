import { createReadStream } from "node:fs";
import type { Readable } from "node:stream";
import { parseArgs } from "node:util";
import { gunzipSync } from "node:zlib";
import { InvalidProofError, NotCoveredError } from "./errors.js";
import { escape, ROW_FORMATS } from "./print.js";
import { MAX_PROOF_BYTES, requireSize } from "./proof.js";
import { checkQuestion, report, type Question } from "./report.js";
import { toRoot } from "./verified.js";

const USAGE = `Usage: nomt-verify FILE --root ROOT [OPTIONS]
Check a json, binary or evm proof against a root. A FILE of - is standard input.
Prints KEY,VALUE or KEY,absent for each key that it proves, or the rows of a table.

  --root ROOT         The root that you trust.
  --prefix HEX        Insist on a proof of all the keys that start so, and print those.
  --table NAME        Insist on a proof of this table: of all its rows, or of the row with --key.
  --key KEY           Insist on a proof of this key, or name a column of the row's key. Repeatable.
  --value VALUE       Insist on this value. Give one for each --key, in their order.
  --absent KEY        Insist that this key has no value. Repeatable.
  --text              A key is the scheme's hash of the text given, and a value is UTF-8 text.
  --key-prefix HEX    The key prefix of the database, if a program gave it one.
  --format FORMAT     How to print rows: table (default), csv or json.
  --spreadsheet       In csv, put ' before text that a spreadsheet would run as a formula.

Exit codes: 0 valid, 1 invalid or not of what was asked, 2 bad usage.`;

const OPTIONS = {
  root: { type: "string" },
  prefix: { type: "string" },
  table: { type: "string" },
  key: { type: "string", multiple: true },
  value: { type: "string", multiple: true },
  absent: { type: "string", multiple: true },
  text: { type: "boolean", default: false },
  "key-prefix": { type: "string" },
  format: { type: "string", default: "table" },
  spreadsheet: { type: "boolean", default: false },
  help: { type: "boolean", short: "h" },
} as const;

/** Text has two digits for each byte. */
const MAX_FILE_BYTES = 2 * MAX_PROOF_BYTES;
const BROKEN_PIPE = 141;

export interface Outcome {
  readonly exitCode: number;
  readonly lines: readonly string[];
  readonly remark?: string;
}

/** Runs the command, with `stdin` for a FILE of `-`. */
export async function run(
  args: string[],
  stdin: () => Readable,
  isTerminal = false,
): Promise<Outcome> {
  try {
    const { values, positionals } = parse(args);
    if (values.help) {
      return { exitCode: 0, lines: [USAGE] };
    }
    const format = ROW_FORMATS.find((name) => name === values.format.toLowerCase());
    if (positionals.length !== 1 || values.root === undefined || format === undefined) {
      throw new RangeError(
        format ? "give one FILE and --root ROOT (see --help)" : "--format is table, csv or json",
      );
    }
    const question: Question = {
      ...values,
      root: toRoot(values.root),
      keyPrefix: values["key-prefix"],
      keys: values.key ?? [],
      values: values.value ?? [],
      absentKeys: values.absent ?? [],
      format,
      forTerminal: isTerminal,
      forSpreadsheet: values.spreadsheet,
    };
    checkQuestion(question);
    return { exitCode: 0, ...report(await read(positionals[0]!, stdin), question) };
  } catch (error) {
    const isNo = error instanceof InvalidProofError || error instanceof NotCoveredError;
    if (isNo || error instanceof RangeError) {
      return { exitCode: isNo ? 1 : 2, lines: [], remark: error.message };
    }
    throw error;
  }
}

function parse(args: string[]) {
  // Node would take a negative number after an option for another option.
  const joined = args.reduce<string[]>((all, arg) => {
    const isValue = /^-\d/.test(arg) && /^--(key|value|absent)$/.test(all.at(-1) ?? "");
    return isValue ? [...all.slice(0, -1), `${all.at(-1)}=${arg}`] : [...all, arg];
  }, []);
  try {
    return parseArgs({ args: joined, options: OPTIONS, allowPositionals: true });
  } catch (error) {
    throw new RangeError(`${(error as Error).message.split(/\.\s/)[0]} (see --help)`);
  }
}

async function read(name: string, stdin: () => Readable): Promise<Uint8Array> {
  const pieces: Buffer[] = [];
  let length = 0;
  try {
    for await (const piece of name === "-" ? stdin() : createReadStream(name)) {
      pieces.push(piece);
      requireSize((length += piece.length), MAX_FILE_BYTES);
    }
    const bytes = Buffer.concat(pieces);
    const isGzip = bytes[0] === 0x1f && bytes[1] === 0x8b;
    return isGzip ? gunzipSync(bytes, { maxOutputLength: MAX_FILE_BYTES }) : bytes;
  } catch (error) {
    throw error instanceof InvalidProofError
      ? error
      : new RangeError(`${name} cannot be read: ${(error as Error).message}`);
  }
}

export async function main(): Promise<void> {
  const { argv, stdout, stderr } = process;
  const outcome = await run(argv.slice(2), () => process.stdin, stdout.isTTY);
  stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code === "EPIPE") {
      process.exit(BROKEN_PIPE);
    }
    stderr.write(`nomt-verify: cannot write to standard output: ${error.message}\n`);
    process.exit(3);
  });
  if (outcome.remark !== undefined) {
    stderr.write(`nomt-verify: ${escape(outcome.remark)}\n`);
  }
  for (let from = 0; from < outcome.lines.length; from += 1000) {
    stdout.write(`${outcome.lines.slice(from, from + 1000).join("\n")}\n`);
  }
  process.exitCode = outcome.exitCode;
}
