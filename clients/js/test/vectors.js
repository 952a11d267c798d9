import { readFileSync } from "node:fs";

const file =
  process.env.NOMT4J_VECTORS ?? new URL("../../../cli/target/vectors.json", import.meta.url);

/** What the Java test ClientVectorsTest wrote: proofs, and what `nomt verify` made of each. */
export const vectors = JSON.parse(readFileSync(file, "utf8")).map((vector) => ({
  ...vector,
  bytes: Buffer.from(vector.proof, "base64"),
}));

export function vector(name) {
  const found = vectors.find((each) => each.name === name);
  if (found === undefined) {
    throw new Error(`there is no vector called ${name}`);
  }
  return found;
}
