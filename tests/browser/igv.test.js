// igv.js loads each track format, and holds the rows of the plain text output.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { gunzipSync } from "node:zlib";
import { folder, gcsweep, testData, visit } from "./harness.js";
import { serve } from "./server.js";

const { server, served, url } = await serve(folder);
after(() => server.close());

// X comes first, so the records are not in order of name.
const slice = gunzipSync(readFileSync(testData("chrX-slice.fa.gz")));
const fasta = Buffer.concat([slice, Buffer.from(`>A\n${"GGCAT".repeat(400)}\n`)]);
writeFileSync(join(folder, "genome.fa"), fasta);
const GENOME = { fastaURL: "genome.fa", indexed: false };

/** The track's name, and the features that it holds with each whole `view` on the screen. */
async function load(track, views, reference = GENOME) {
  let loaded;
  await visit(url, url, async (page) => {
    loaded = await page.evaluate(
      async ({ track, views, reference }) => {
        const { default: igv } = await import("/igv.js");
        const options = { loadDefaultGenomes: false, reference, locus: views[0] };
        const browser = await igv.createBrowser(document.getElementById("igv"), options);
        const shown = await browser.loadTrack(track);
        const features = [];
        for (const view of views) {
          await browser.search(view);
          const { chr, start, end } = browser.referenceFrameList[0];
          // At one base to a pixel, a bigWig gives its data and not a zoom level.
          features.push(...(await shown.getFeatures(chr, start, end, 1)));
        }
        const fields = ({ chr, start, end, name, score, value }) =>
          shown.type === "wig" ? [chr, start, end, value.toFixed(6)] : [chr, start, end, name, score];
        return { name: shown.name, rows: features.map((feature) => fields(feature).map(String)) };
      },
      { track, views, reference },
    );
  });
  return loaded;
}

for (const [command, file, ...options] of [
  ["regions", "plain.bed"],
  ["regions", "named.bed", "--track", "GC rich"],
  ["regions", "compressed.bed.gz"],
  ["regions", "indexed.bed.gz", "--index"],
  ["regions", "named.bed.gz", "--index", "--track", "GC rich"],
  ["regions", "regions.bb"],
  ["windows", "named.bedgraph", "--track", "GC rich"],
  ["windows", "indexed.bedgraph.gz", "--index"],
  ["windows", "windows.bw"],
]) {
  test(`igv.js holds our rows from ${[file, ...options].join(" ")}`, async () => {
    const expected = gcsweep([command, "genome.fa"]).map((row) => row.slice(0, 5));
    assert.deepEqual([...new Set(expected.map(([name]) => name))], ["X", "A"]);
    gcsweep([command, "genome.fa", "-o", file, ...options]);
    const indexURL = options.includes("--index") ? `${file}.tbi` : undefined;

    const { name, rows } = await load({ url: file, indexURL }, ["X:1-400000", "A:1-2000"]);
    assert.deepEqual(rows, expected);
    assert.ok(served.has(indexURL ?? file));
    if (options.includes("--track")) assert.equal(name, "GC rich");
  });
}

test("igv.js opens files with no data", async () => {
  for (const [command, file] of [["regions", "empty.bb"], ["windows", "empty.bw"]]) {
    gcsweep([command, "-o", file], ">X\nNNN\n");
    assert.deepEqual((await load({ url: file }, ["X:1-400000"])).rows, []);
    assert.ok(served.has(file));
  }
});

test("igv.js finds a row that crosses 2^29 through CSI", async () => {
  const start = 2 ** 29 - 100;
  const input = `echo '>far'; head -c ${start} /dev/zero | tr '\\0' N; echo ${"GC".repeat(100)}`;
  const script = `{ ${input}; } | "$GCSWEEP" regions -q -o far.bed.gz --index`;
  execFileSync("sh", ["-c", script], { cwd: folder });
  writeFileSync(join(folder, "far.sizes"), `far\t${start + 200}\n`);

  // Without a visibility window, igv.js asks for the whole sequence.
  const track = { url: "far.bed.gz", indexURL: "far.bed.gz.csi", visibilityWindow: 100_000 };
  const reference = { format: "chromsizes", url: "far.sizes" };
  const { rows } = await load(track, [`far:${start + 120}-${start + 180}`], reference);
  assert.deepEqual(rows, [["far", `${start}`, `${start + 200}`, "GC=100.00%", "1000"]]);
});
