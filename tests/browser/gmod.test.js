// @gmod/bbi and @gmod/gff, the readers of JBrowse 2, return the rows of the plain text output.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { BigBed, BigWig } from "@gmod/bbi";
import { parseStringSync } from "@gmod/gff";
import { folder, gcsweep, testData } from "./harness.js";

const SLICE = testData("chrX-slice.fa.gz");

test("@gmod/bbi reads a bigBed, and finds that it has no extra index", async () => {
  gcsweep(["regions", SLICE, "-o", "out.bb"]);
  const file = new BigBed({ path: join(folder, "out.bb") });
  const features = await file.getFeatures("X", 0, 400_000);
  const rows = features.map(({ start, end, rest }) => [
    "X",
    `${start}`,
    `${end}`,
    ...rest.split("\t"),
  ]);
  assert.ok(rows.length > 0);
  assert.deepEqual(rows, gcsweep(["regions", SLICE]));
  assert.deepEqual(await file.readIndices(), []);
  assert.deepEqual(await file.searchExtraIndex("GC=60.00%"), []);
});

test("@gmod/bbi reads a bigWig", async () => {
  gcsweep(["windows", SLICE, "-o", "out.bw"]);
  const features = await new BigWig({ path: join(folder, "out.bw") }).getFeatures("X", 0, 400_000);
  const rows = features.map(({ start, end, score }) => [
    "X",
    `${start}`,
    `${end}`,
    score.toFixed(6),
  ]);
  assert.ok(rows.length > 0);
  assert.deepEqual(rows, gcsweep(["windows", SLICE]));
});

test("@gmod/bbi finds no rows in files with no data, at any zoom", async () => {
  for (const [command, name, Reader] of [
    ["regions", "empty.bb", BigBed],
    ["windows", "empty.bw", BigWig],
  ]) {
    gcsweep([command, "-o", name], ">X\nNNN\n");
    const file = new Reader({ path: join(folder, name) });
    for (const basesPerSpan of [1, 1000]) {
      assert.deepEqual(await file.getFeatures("X", 0, 3, { basesPerSpan }), []);
    }
  }
});

test("@gmod/gff reads the coordinates, names, genes and products of GFF3", () => {
  const words = ["domains", testData("ecoli-slice.gbk.gz"), "--genes"];
  const expected = gcsweep([...words, "-f", "jsonl"]).map(([line]) => JSON.parse(line));
  gcsweep([...words, "-o", "out.gff3"]);
  const features = parseStringSync(readFileSync(join(folder, "out.gff3"), "utf8"));
  assert.ok(expected.some(({ products }) => products.some((product) => /[,;]/.test(product))));
  assert.deepEqual(
    features.map(([{ seq_id, start, end, attributes }]) => [
      seq_id,
      start - 1,
      end,
      attributes.genes,
      attributes.products,
    ]),
    expected.map(({ chrom, start, end, genes, products }) => [chrom, start, end, genes, products]),
  );
});
