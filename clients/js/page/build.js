// Makes dist/verify.html: one file, whose policy lets it run its own script and reach nothing.
import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";

const here = (name) => fileURLToPath(new URL(name, import.meta.url));
const source = (text) => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;

// It is not minified, so that whoever trusts the page can read it.
const bundle = buildSync({ entryPoints: [here("main.ts")], bundle: true, write: false });
const script = bundle.outputFiles[0].text;
const style = readFileSync(here("style.css"), "utf8").replaceAll("\r\n", "\n");
const policy = `default-src 'none'; script-src ${source(script)}; style-src ${source(style)}; base-uri 'none'; form-action 'none'`;

const page = readFileSync(here("index.html"), "utf8")
  .replace("{{policy}}", policy)
  .replace("<!-- style -->", () => `<style>${style}</style>`)
  .replace("<!-- script -->", () => `<script>${script}</script>`);
writeFileSync(here("../dist/verify.html"), page);
