// What the browser tests share: the binary, a folder to work in, and Chromium under watch.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { after } from "node:test";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

assert.ok(process.env.GCSWEEP, "set GCSWEEP to the absolute path of the binary");
const executablePath = process.env.PATH.split(delimiter)
  .map((place) => join(place, "chromium"))
  .find(existsSync);
assert.ok(executablePath, "chromium is not on PATH");

export const folder = mkdtempSync(join(tmpdir(), "gcsweep-"));
const browser = await chromium.launch({
  executablePath,
  args: ["--disable-gpu", "--disable-quic", "--disable-background-networking"],
});
after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

export const testData = (name) =>
  fileURLToPath(new URL(`../../test-data/${name}`, import.meta.url));

/** Runs gcsweep in the folder, and returns the fields of each line that it prints. */
export function gcsweep(words, input = "") {
  const text = execFileSync(process.env.GCSWEEP, [...words, "-q"], { cwd: folder, input });
  return text
    .toString()
    .split("\n")
    .filter(Boolean)
    .map((line) => line.split("\t"));
}

/**
 * Opens `url` and calls `use` with the page. Fails if the page logs an error, opens a dialog, or
 * asks for anything whose address does not begin with `allowed`; such a request is never sent.
 */
export async function visit(url, allowed, use) {
  const context = await browser.newContext({ permissions: ["clipboard-read", "clipboard-write"] });
  const page = await context.newPage();
  const faults = [];
  await context.route("**", (route) => {
    if (route.request().url().startsWith(allowed)) return route.continue();
    faults.push(`request: ${route.request().url()}`);
    return route.abort();
  });
  page.on("console", (line) => line.type() === "error" && faults.push(`console: ${line.text()}`));
  page.on("pageerror", (error) => faults.push(`exception: ${error}`));
  page.on("dialog", (dialog) => faults.push(`dialog: ${dialog.message()}`) && dialog.dismiss());
  try {
    await page.goto(url);
    await use(page);
  } finally {
    await context.close();
    assert.deepEqual(faults, []);
  }
}
