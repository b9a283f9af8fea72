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
const genome = (fastaURL) => ({ fastaURL, indexed: false });

/**
 * The track's name, the features that it holds with each whole `view` on the screen, and how many
 * pixels it paints in the last. If SCREENSHOTS names a folder, a picture of that view goes there.
 */
async function load(track, views, reference = genome("genome.fa")) {
  let loaded;
  await visit(url, url, async (page) => {
    loaded = await page.evaluate(
      async ({ track, views, reference }) => {
        const { default: igv } = await import("/igv.js");
        const options = { loadDefaultGenomes: false, search: false, reference, locus: views[0] };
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
          shown.type === "wig"
            ? [chr, start, end, value.toFixed(6)]
            : [chr, start, end, name, score];
        await browser.updateViews();
        const { canvas } = shown.trackView.viewports[0];
        const pixels =
          canvas?.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data ?? [];
        // The background, the axis and the labels are all grey.
        const painted = pixels.filter((red, at) => at % 4 === 0 && red !== pixels[at + 2]).length;
        const colours = new Set();
        for (let at = 0; at < pixels.length; at += 4) colours.add(pixels.slice(at, at + 3).join());
        const rows = features.map((feature) => fields(feature).map(String));
        return { name: shown.name, rows, painted, colours: [...colours] };
      },
      { track: { color: "rgb(0,90,200)", ...track }, views, reference },
    );
    const pictures = process.env.SCREENSHOTS;
    if (pictures)
      await page.locator("#igv").screenshot({ path: join(pictures, `${track.url}.png`) });
  });
  return loaded;
}

/** Writes what `words` find to `file`, and loads that. */
function show(words, file, options, views, reference) {
  gcsweep([...words, "-o", file, ...options]);
  const indexURL = options.includes("--index") ? `${file}.tbi` : undefined;
  return load({ url: file, indexURL }, views, reference);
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

    const views = ["X:1-400000", "A:1-2000"];
    const { name, rows, painted } = await show([command, "genome.fa"], file, options, views);
    assert.deepEqual(rows, expected);
    assert.ok(painted > 0);
    assert.ok(served.has(options.includes("--index") ? `${file}.tbi` : file));
    if (options.includes("--track")) assert.equal(name, "GC rich");
  });
}

/** Each of `files` shows the rows that `words` print. Returns those. */
async function showsRows(words, files, view, reference) {
  const expected = gcsweep(words).map((row) => row.slice(0, 5));
  for (const [file, ...options] of files) {
    const { rows, painted } = await show(words, file, options, [view], reference);
    assert.deepEqual(rows, expected, file);
    assert.ok(painted > 0, file);
  }
  return expected;
}

test("igv.js shows CpG islands", async () => {
  const words = ["islands", "genome.fa", "--region", "X"];
  const rows = await showsRows(words, [["islands.bed"], ["islands.bb"]], "X:1-400000");
  assert.ok(rows.length > 1 && rows.every(([, , , name]) => /^CpG:\d+$/.test(name)));
});

test("igv.js draws each class of domain in its colour", async () => {
  const words = ["domains", "genome.fa", "--region", "X", "--contrast", "3%"];
  const expected = gcsweep(words);
  const wanted = new Set(expected.map((row) => row[8]));
  assert.equal(wanted.size, 3);
  for (const [file, ...options] of [["domains.bed", "--track", "Domains"], ["domains.bb"]]) {
    gcsweep([...words, "-o", file, ...options]);
    const { rows, colours } = await load({ url: file, color: undefined }, ["X:1-400000"]);
    assert.deepEqual(
      rows,
      expected.map((row) => row.slice(0, 5)),
      file,
    );
    for (const colour of wanted) assert.ok(colours.includes(colour), `${file} lacks ${colour}`);
  }
  await showsRows([...words, "-f", "bedgraph"], [["domains.bedgraph"]], "X:1-400000");
});

test("igv.js shows GFF3 with its names and colours, and a row across the origin at both ends", async () => {
  const words = ["domains", "genome.fa", "--region", "X", "--contrast", "3%"];
  const expected = gcsweep(words);
  gcsweep([...words, "--annotation", testData("chrX-genes.gtf"), "-o", "domains.gff3"]);
  const { rows, colours } = await load({ url: "domains.gff3", color: undefined }, ["X:1-400000"]);
  assert.deepEqual(
    rows.map((row) => row.slice(0, 4)),
    expected.map((row) => row.slice(0, 4)),
  );
  for (const row of expected) assert.ok(colours.includes(row[8]), `no ${row[8]}`);

  writeFileSync(
    join(folder, "ends.fa"),
    `>ends\n${"GC".repeat(150)}${"AT".repeat(300)}${"GC".repeat(50)}\n`,
  );
  const crossing = ["cores", "--circular", "--min-gc", "0.9", "ends.fa"];
  const ends = await show(crossing, "ends.gff3", [], ["ends:1-1000"], genome("ends.fa"));
  assert.deepEqual(ends.rows.map(([, start, end]) => `${start}-${end}`).sort(), [
    "0-300",
    "900-1000",
  ]);
  assert.ok(ends.painted > 0);
});

test("igv.js shows skew on both sides of zero", async () => {
  const lambda = gunzipSync(readFileSync(testData("lambda.fa.gz"))).toString();
  writeFileSync(join(folder, "lambda.fa"), lambda.replace(/>.*/, ">lambda"));
  const [words, files] = [
    ["windows", "--metric", "skew", "lambda.fa"],
    [["skew.bedgraph"], ["skew.bw"]],
  ];
  const rows = await showsRows(words, files, "lambda:1-48502", genome("lambda.fa"));
  assert.ok(rows.some(([, , , skew]) => skew < -0.1) && rows.some(([, , , skew]) => skew > 0.1));
});

test("igv.js shows a region across the origin at both ends", async () => {
  const bases = [
    "GC".repeat(150),
    "AT".repeat(300),
    "GC".repeat(100),
    "AT".repeat(300),
    "GC".repeat(50),
  ];
  writeFileSync(join(folder, "ring.fa"), `>ring\n${bases.join("")}\n`);
  const words = ["cores", "--circular", "--min-gc", "0.9", "ring.fa"];
  const files = [["ring.bed"], ["ring.bed.gz", "--index"], ["ring.bb"]];
  const rows = await showsRows(words, files, "ring:1-1800", genome("ring.fa"));
  assert.deepEqual(
    rows.map(([, start, end]) => `${start}-${end}`),
    ["0-300", "900-1100", "1700-1800"],
  );
});

test("igv.js opens files with no data", async () => {
  for (const [command, file] of [
    ["regions", "empty.bb"],
    ["windows", "empty.bw"],
  ]) {
    for (const input of [">X\nNNN\n", ""]) {
      gcsweep([command, "-o", file], input);
      const { rows, painted } = await load({ url: file }, ["X:1-400000"]);
      assert.deepEqual([rows, painted], [[], 0]);
      assert.ok(served.delete(file));
    }
  }
});

test("igv.js shows records from among a million", async () => {
  const record = (n) => `>c${n}\n${"ATTA".repeat(n % 3)}${"GC".repeat(4 + (n % 7))}ATTATAAT\n`;
  writeFileSync(join(folder, "many.fa"), Array.from({ length: 1e6 }, (_, n) => record(n)).join(""));
  // igv.js walks the names in order to find one by number, so these come early among them.
  const some = [0, 100_001, 165_433];
  writeFileSync(join(folder, "some.fa"), some.map(record).join(""));
  const views = some.map((n) => `c${n}:1-${record(n).split("\n")[1].length}`);
  for (const [file, ...words] of [
    ["many.bb", "longest", "--min-gc", "1"],
    ["many.bw", "windows", "--size", "12"],
  ]) {
    const { rows, painted } = await show([...words, "many.fa"], file, [], views, genome("some.fa"));
    assert.deepEqual(
      rows,
      gcsweep([...words, "some.fa"]).map((row) => row.slice(0, 5)),
    );
    assert.ok(painted > 0);
  }
});

test("igv.js draws a whole genome from a bigWig of sparse or long windows", async () => {
  for (const [file, ...options] of [
    ["sparse.bw", "--size", "10", "--step", "300"],
    ["long.bw", "--size", "5M"],
  ]) {
    assert.ok((await show(["windows", "genome.fa"], file, options, ["all"])).painted > 0, file);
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
