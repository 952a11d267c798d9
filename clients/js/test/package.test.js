// Tries the packed package from another project, as a user gets it.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { vector } from "./vectors.js";

const here = (name) => fileURLToPath(new URL(`../${name}`, import.meta.url));
const project = mkdtempSync(join(tmpdir(), "nomt4j-verify-"));
const inProject = { cwd: project, encoding: "utf8" };
const { bytes, root, output } = vector("blake3 alice json");

function verify(args, input) {
  return spawnSync(join(project, "node_modules/.bin/nomt-verify"), args, { ...inProject, input });
}

before(() => {
  // The dependency is packed too, so that this needs no registry.
  const folders = [here("."), here("node_modules/@noble/hashes")];
  const packed = execFileSync("npm", ["pack", "--json", "--ignore-scripts", ...folders], inProject);
  const files = JSON.parse(packed).map((each) => `./${each.filename}`);
  writeFileSync(join(project, "package.json"), '{"private": true, "type": "module"}');
  execFileSync("npm", ["install", "--offline", "--no-audit", "--no-fund", ...files], inProject);
  writeFileSync(join(project, "proof.json"), bytes);
});

after(() => rmSync(project, { recursive: true }));

test("the command reads a file, a pipe, gzip and UTF-16", () => {
  assert.equal(verify(["proof.json", "--root", root]).stdout, output);
  for (const input of [bytes, gzipSync(bytes), Buffer.from(`\ufeff${bytes}`, "utf16le")]) {
    const { status, stdout, stderr } = verify(["-", "--root", root], input);
    assert.deepEqual([status, stdout, stderr], [0, output, ""]);
  }
});

test("the command fails with one line, and the exit code of nomt verify", () => {
  for (const [args, code, cause] of [
    [["proof.json", "--root", "11".repeat(32)], 1, "leads to the root"],
    [["package.json", "--root", root], 1, "malformed"],
    [["missing", "--root", root], 2, "missing cannot be read"],
    [["proof.json", "--root", "0x12"], 2, "a root is 32 bytes"],
    [["proof.json", "--rot", root], 2, "--rot"],
    [["proof.json"], 2, "--root"],
  ]) {
    const { status, stdout, stderr } = verify(args);
    assert.deepEqual([status, stdout], [code, ""]);
    assert.match(stderr, new RegExp(`^nomt-verify: .*${cause}.*\n$`));
  }
});

test("a TypeScript program compiles against it, and runs", () => {
  const program = `
    import { textKey, toHex, verifyProof, type VerifiedProof } from "nomt4j-verify";
    declare const console: { log(text: string): void };
    const state: VerifiedProof = verifyProof(${JSON.stringify(`${bytes}`)}, "${root}");
    const balance: Uint8Array | null = state.get(textKey(state.scheme, "alice"));
    console.log(balance === null ? "absent" : toHex(balance));`;
  writeFileSync(join(project, "wallet.ts"), program);
  const options = ["--strict", "--module", "nodenext", "--target", "es2022", "--lib", "es2022"];
  execFileSync(here("node_modules/.bin/tsc"), [...options, "wallet.ts"], inProject);
  assert.equal(execFileSync(process.execPath, ["wallet.js"], inProject), "0x313030\n");
});

test("the page comes with it", () => {
  assert.ok(existsSync(join(project, "node_modules/nomt4j-verify/dist/verify.html")));
});
