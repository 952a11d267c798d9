// Opens the page from the disk, in headless Chromium. CHROMIUM names a browser that is not on the PATH.
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { after, afterEach, before, beforeEach, test } from "node:test";
import { chromium } from "playwright-core";
import { vector, vectors } from "./vectors.js";

const PAGE = new URL("../dist/verify.html", import.meta.url).href;
const PATIENCE_MILLIS = 120_000;
const executablePath =
  process.env.CHROMIUM ??
  process.env.PATH.split(delimiter)
    .map((folder) => join(folder, "chromium"))
    .find(existsSync);

let browser;
let page;
let surprises;

before(async () => {
  assert.ok(executablePath, "put chromium on the PATH, or name a browser in CHROMIUM");
  const args = ["--disable-gpu", "--disable-quic"];
  browser = await chromium.launch({ executablePath, args, timeout: PATIENCE_MILLIS });
});

after(() => browser?.close());

beforeEach(async () => {
  surprises = [];
  page = await browser.newPage();
  page.setDefaultTimeout(PATIENCE_MILLIS);
  page.on("request", (request) => request.url() === PAGE || surprises.push(request.url()));
  page.on("pageerror", (error) => surprises.push(error.message));
  page.on("console", (message) => message.type() === "error" && surprises.push(message.text()));
  await page.goto(PAGE);
});

afterEach(async () => {
  await page.close();
  assert.deepEqual(surprises, []);
});

/** Returns the verdict, once there is one. */
async function verdict() {
  return page.locator("#verdict", { hasText: /^(Valid|Invalid|Not checked)/ }).textContent();
}

async function submit({ bytes, root }) {
  await page.fill("#root", "");
  await page.setInputFiles("#file", { name: "proof", mimeType: "text/plain", buffer: bytes });
  await page.fill("#root", root);
  return verdict();
}

const cells = () => page.locator("#entries td").allTextContents();

test("a dropped proof shows its verdict, its entries and its trie", async () => {
  const { bytes, root, output } = vector("jam alice binary");
  await page.fill("#root", ` ${root} `);
  const dataTransfer = await page.evaluateHandle((content) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([Uint8Array.from(content)], "proof"));
    return transfer;
  }, Array.from(bytes));
  await page.dispatchEvent("#drop", "drop", { dataTransfer });

  assert.match(await verdict(), /^Valid: this jam proof/);
  assert.equal(`${(await cells()).join()}\n`, output);
  assert.equal(await page.locator("#drawing circle.entry").count(), 1);
  assert.ok((await page.locator("#drawing polygon.hidden").count()) > 1);

  await page.click("summary");
  await page.check("#text");
  await page.locator("#entries td", { hasText: /^100$/ }).waitFor();
});

test("another root takes the entries away", async () => {
  const { bytes, root } = vector("sha256 alice evm");
  assert.match(await submit({ bytes, root }), /^Valid/);
  assert.match(await submit({ bytes, root: "11".repeat(32) }), /^Invalid: the proof leads to/);
  assert.ok(await page.locator("#result").isHidden());
  assert.match(await submit({ bytes, root: "0x11" }), /^Not checked: a root is 32 bytes/);
});

test("stored text stays text", async () => {
  assert.match(await submit(vector("markup")), /^Valid/);
  assert.deepEqual(await cells(), ['<img src=x onerror="alert(1)">', "\\u202e</td><script>"]);
  assert.match(await page.textContent("#claims"), /all rows of <b>t<\/b>/);
  assert.equal(await page.locator("#result :is(img, b, i, script)").count(), 0);
});

test("a large proof is shown in part, and says so", async () => {
  assert.match(await submit(vector("large")), /^Valid/);
  assert.match(await page.textContent("caption"), /The first 1000 of 1200/);
  assert.ok((await page.locator("#drawing polygon.more").count()) > 0);
});

test("the page agrees with Java on every vector that has no options", async () => {
  const plain = vectors.filter(({ options }) => options.length === 0);
  const verdicts = await page.evaluate(
    async (all) => {
      const [file, root, shown] = ["file", "root", "verdict"].map((id) =>
        document.getElementById(id),
      );
      const found = [];
      for (const [proof, trusted] of all) {
        const transfer = new DataTransfer();
        transfer.items.add(
          new File([Uint8Array.from(atob(proof), (c) => c.charCodeAt(0))], "proof"),
        );
        file.files = transfer.files;
        root.value = trusted;
        root.dispatchEvent(new Event("input"));
        await new Promise((done) => {
          const observer = new MutationObserver(() => done(observer.disconnect()));
          observer.observe(shown, { childList: true });
        });
        found.push(shown.className);
      }
      return found;
    },
    plain.map(({ proof, root }) => [proof, root]),
  );
  plain.forEach(({ name, exitCode }, i) => {
    assert.equal(verdicts[i], exitCode === 0 ? "valid" : "invalid", name);
  });
});
