// What the browser tests share: the binary, a folder to work in, and Chromium under watch.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { after } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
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
  const text = execFileSync(process.env.GCSWEEP, [...words, "-q"], {
    cwd: folder,
    input,
    maxBuffer: 1e8,
  });
  return text
    .toString()
    .split("\n")
    .filter(Boolean)
    .map((line) => line.split("\t"));
}

/** Runs gcsweep in the folder, and returns the rows of its table as objects. */
export function table(words, input = "") {
  const [header, ...lines] = gcsweep([...words, "-f", "tsv"], input);
  return lines.map((line) => Object.fromEntries(header.map((key, at) => [key, line[at]])));
}

export const fileUrl = (name) => pathToFileURL(join(folder, name)).href;

/** Calls `use` with the report of a run, and with the run's rows. */
export function openReport(words, input, use, options = {}) {
  const rows = table([...words, "--report", "report.html"], input);
  return visit(fileUrl("report.html"), fileUrl("report.html"), (page) => use(page, rows), options);
}

/**
 * Opens `url` and calls `use` with the page. Fails if the page logs an error, opens a dialog, or
 * asks for anything whose address does not begin with `allowed`; such a request is never sent.
 * `options` are those of Playwright's browser context.
 */
export async function visit(url, allowed, use, options = {}) {
  const permissions = ["clipboard-read", "clipboard-write"];
  const context = await browser.newContext({ permissions, ...options });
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
