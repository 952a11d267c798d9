// Whatever comes from a proof reaches the page through textContent, and never as markup.
import { toHex } from "../src/bytes.js";
import { InvalidProofError } from "../src/errors.js";
import { readAny } from "../src/forms.js";
import { escape, field, isNumber } from "../src/print.js";
import { MAX_PROOF_BYTES, requireSize } from "../src/proof.js";
import { ProvenRows } from "../src/sql/rows.js";
import { toRoot, VerifiedProof } from "../src/verified.js";
import { draw } from "./drawing.js";

const MAX_ROWS = 1000;
const MAX_CELL_CHARS = 2000;

interface Cell {
  readonly text: string;
  /** Its classes: `number`, `missing`, or both. */
  readonly style?: string;
}

const byId = <T extends HTMLElement>(id: string) => document.getElementById(id) as T;
const fileInput = byId<HTMLInputElement>("file");
const rootInput = byId<HTMLInputElement>("root");
const textInput = byId<HTMLInputElement>("text");
const keyPrefixInput = byId<HTMLInputElement>("key-prefix");

/** Counts the checks that have begun, so that a slow one cannot overwrite a later verdict. */
let checks = 0;

async function check(): Promise<void> {
  const turn = ++checks;
  const file = fileInput.files?.[0];
  byId("result").hidden = true;
  if (file === undefined || rootInput.value.trim() === "") {
    return say("", file ? "Paste a root." : "Choose a proof.");
  }
  say("", "Checking…");
  try {
    const root = toRoot(rootInput.value);
    requireSize(file.size, 2 * MAX_PROOF_BYTES);
    const bytes = new Uint8Array(await file.arrayBuffer());
    if (turn === checks) {
      show(bytes, root);
    }
  } catch (error) {
    if (turn === checks) {
      const isInvalid = error instanceof InvalidProofError;
      const reason = escape((error as Error).message);
      say(isInvalid ? "invalid" : "", `${isInvalid ? "Invalid" : "Not checked"}: ${reason}.`);
    }
  }
}

function say(verdict: "valid" | "invalid" | "", text: string): void {
  Object.assign(byId("verdict"), { className: verdict, textContent: text });
}

function show(bytes: Uint8Array, root: Uint8Array): void {
  const proof = readAny(bytes);
  const state =
    "table" in proof
      ? showRows(new ProvenRows(proof, root, { keyPrefix: keyPrefixInput.value }))
      : showKeys(new VerifiedProof(proof, root));
  byId("drawing").replaceChildren(draw(state.trie));
  byId("result").hidden = false;
  say("valid", `Valid: this ${state.scheme} proof leads to your root.`);
}

function showKeys(state: VerifiedProof): VerifiedProof {
  const ranges = state.ranges.map(
    ({ first, last }) => `Every key from ${toHex(first)} to ${toHex(last)} is listed.`,
  );
  list([...ranges.slice(0, MAX_ROWS), "It says nothing of other keys, so look for yours."]);
  tabulate([{ text: "Key" }, { text: "Value" }], state.keys(), (found) => [
    { text: toHex(found.key) },
    found.status === "present"
      ? { text: field(found.value, textInput.checked) }
      : { text: "absent", style: "missing" },
  ]);
  return state;
}

function showRows(proven: ProvenRows): VerifiedProof {
  const none = proven.key.length > 0 ? "There is no such row." : "The table is empty.";
  list([`It is of ${proven.subject}.`].concat(proven.rows.length === 0 ? none : []));
  const styles = proven.columns.map((column) => (isNumber(column) ? "number" : ""));
  const headings = proven.columns.map(({ name }, i): Cell => ({ text: name, style: styles[i] }));
  tabulate(headings, proven.rows, (row) =>
    row.texts.map((text, i) => ({
      text: text ?? "NULL",
      style: text === null ? `missing ${styles[i]}` : styles[i],
    })),
  );
  return proven.state;
}

function list(claims: string[]): void {
  byId("claims").replaceChildren(...claims.map((text) => make("li", { text })));
}

function tabulate<T>(headings: Cell[], items: readonly T[], cells: (item: T) => Cell[]): void {
  const table = byId<HTMLTableElement>("entries");
  table.replaceChildren();
  table
    .createTHead()
    .insertRow()
    .append(...headings.map((cell) => make("th", cell)));
  const body = table.createTBody();
  for (const item of items.slice(0, MAX_ROWS)) {
    body.insertRow().append(...cells(item).map((cell) => make("td", cell)));
  }
  if (items.length > MAX_ROWS) {
    table.createCaption().textContent = `The first ${MAX_ROWS} of ${items.length}. nomt-verify prints all.`;
  }
}

function make(tag: string, { text, style }: Cell): HTMLElement {
  const cut = text.length > MAX_CELL_CHARS ? `… (${text.length} characters)` : "";
  const textContent = escape(text.slice(0, MAX_CELL_CHARS)) + cut;
  return Object.assign(document.createElement(tag), { className: style ?? "", textContent });
}

for (const input of [fileInput, rootInput, textInput, keyPrefixInput]) {
  input.addEventListener("input", check);
}
// A file that misses the box must not replace the page.
document.addEventListener("dragover", (event) => {
  event.preventDefault();
  byId("drop").classList.add("over");
});
document.addEventListener("dragleave", () => byId("drop").classList.remove("over"));
document.addEventListener("drop", (event) => {
  byId("drop").classList.remove("over");
  if (event.dataTransfer?.files.length) {
    event.preventDefault();
    fileInput.files = event.dataTransfer.files;
    void check();
  }
});
