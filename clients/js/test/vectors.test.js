import assert from "node:assert/strict";
import { Readable } from "node:stream";
import { test } from "node:test";
import { run } from "../dist/command.js";
import { verifyProof, verifyRows } from "../dist/index.js";
import { vectors } from "./vectors.js";

test("the command prints what nomt verify does, and exits alike", async () => {
  assert.ok(vectors.length > 1000);
  for (const { name, bytes, root, options, exitCode, output } of vectors) {
    const outcome = await run(["-", "--root", root, ...options], () => Readable.from([bytes]));
    assert.equal(outcome.exitCode, exitCode, `${name}: ${outcome.remark}`);
    assert.equal(outcome.lines.map((line) => `${line}\n`).join(""), output, name);
  }
});

test("a binary proof is refused for the reason that Java gives", () => {
  const refused = vectors.filter((vector) => vector.reason);
  assert.equal(new Set(refused.map((vector) => vector.reason)).size, 4);
  for (const { name, bytes, root, reason } of refused) {
    const verify = bytes.toString("latin1").startsWith("NMTR") ? verifyRows : verifyProof;
    assert.throws(() => verify(bytes, root), { name: "InvalidProofError", reason }, name);
  }
});
