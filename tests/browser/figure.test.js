// The figures of `plot`, as Chromium lays out their text.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { gunzipSync } from "node:zlib";
import { fileUrl, folder, gcsweep, testData, visit } from "./harness.js";

const ECOLI = testData("ecoli-slice.gbk.gz");
const SLICE = testData("chrX-slice.fa.gz");
const LONG = "GCF_000005845.2_ASM584v2_a_very_long_name_of_a_sample_WWWWWWWW";

/** The corners of each text on the page, from the top of its capitals to its lowest tails. */
function readTexts() {
  return [...document.querySelectorAll("text")].map((text) => {
    const { x, width } = text.getBBox();
    const [baseline, size] = ["y", "font-size"].map((name) => Number(text.getAttribute(name)));
    const [top, bottom] = [baseline - 0.73 * size, baseline + 0.21 * size];
    const corners = [
      [x, top],
      [x + width, top],
      [x + width, bottom],
      [x, bottom],
    ];
    const placed = corners.map(([x, y]) => new DOMPoint(x, y).matrixTransform(text.getScreenCTM()));
    return { words: text.textContent, size, corners: placed.map(({ x, y }) => [x, y]) };
  });
}

/** Whether an edge of the box `a` has all of `b` on its outer side. */
const parts = (a, b) =>
  a.some(([x, y], at) => {
    const [dx, dy] = [a[(at + 1) % 4][0] - x, a[(at + 1) % 4][1] - y];
    return b.every(([px, py]) => dx * (py - y) - dy * (px - x) <= 0);
  });

const bases = gunzipSync(readFileSync(testData("lambda.fa.gz")))
  .toString()
  .replace(/^>.*|\n/g, "");
const fasta = (lengths, name) =>
  lengths.map((length, at) => `>${name}${at}\n${bases.repeat(10).slice(0, length)}\n`).join("");
writeFileSync(
  join(folder, "plasmids.fa"),
  fasta([400_000, 9000, 8000, 300, 200, 100, 50], "NZ_CP01234"),
);
writeFileSync(
  join(folder, "draft.fa"),
  fasta(
    Array.from({ length: 300 }, (_, at) => 30_000 - 99 * at),
    LONG,
  ),
);
writeFileSync(join(folder, "one.fa"), ">a\nG\n");
const files = Array.from({ length: 20 }, (_, at) => `${at}${LONG}.fa`);
files.forEach((name, at) =>
  writeFileSync(join(folder, name), fasta([20_000 + 9000 * at, 900], "c")),
);
gcsweep(["cores", SLICE, "--min-gc", "0.6", "-o", `${LONG}.bed`]);
const shown = ["--annotation", testData("chrX-genes.gtf"), "--show", `${LONG}.bed`];

for (const [name, words] of Object.entries({
  lambda: [testData("lambda.fa.gz")],
  "genes on a circle": [ECOLI],
  "a locus": [ECOLI, "--region", "NC_000913.2:1-25000", "--tracks", "gc,skew,genes,domains"],
  "a crowded locus": [ECOLI, "--region", "NC_000913.2:230001-290000"],
  "several loci": [SLICE, ...shown, "--region", "X:190k-240k", "--region", "X:280k-281k"],
  plasmids: ["plasmids.fa", "--per-record", "--title", `${LONG} ${LONG} and more words`],
  "a draft": ["draft.fa"],
  "a draft on a circle": ["draft.fa", "--layout", "circular"],
  "twenty genomes": ["--per-file", ...files],
  "one base": ["one.fa"],
})) {
  test(`no label overlaps another or is cut off: ${name}`, async () => {
    for (const width of ["85", "180", "400"]) {
      gcsweep(["plot", ...words, "--width", width, "-o", "figure.svg"]);
      await visit(fileUrl("figure.svg"), fileUrl("figure.svg"), async (page) => {
        const texts = await page.evaluate(readTexts);
        const { right, bottom } = await page.evaluate(() =>
          document.documentElement.getBoundingClientRect().toJSON(),
        );
        assert.ok(texts.length > 10);
        texts.forEach(({ words, size, corners }, at) => {
          const isInside = corners.every(([x, y]) => x >= 0 && x <= right && y >= 0 && y <= bottom);
          assert.ok(isInside && size >= 6, `${width} mm: ${words}`);
          const overlaps = (other) =>
            !parts(corners, other.corners) && !parts(other.corners, corners);
          assert.ok(overlaps({ corners }));
          assert.equal(
            texts.slice(0, at).find(overlaps)?.words,
            undefined,
            `${width} mm: ${words}`,
          );
        });
      });
    }
  });
}
