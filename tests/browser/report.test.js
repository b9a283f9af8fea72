// The report, opened from a file. `visit` fails on any request or console error.
import assert from "node:assert/strict";
import { test } from "node:test";
import { fileUrl, gcsweep, openReport, testData, visit } from "./harness.js";

const SLICE = testData("chrX-slice.fa.gz");

const loci = (page) => page.locator("tbody bdi").allTextContents();

// The table lists up to 500 rows, unless a case gives another number.
for (const [words, plots, listed = 500] of [
  [["longest", testData("lambda.fa.gz")], 1],
  [["regions", testData("contigs.fa")], 12],
  [["cores", SLICE, "--region", "X:50001-150000", "--region", "X:300001-310000"], 2],
  [["densest", "-l", "50", testData("reads.fq.gz")], 6],
  [["windows", SLICE], 1],
  [["windows", SLICE, "--metric", "cumulative-skew"], 1, 2],
  [["islands", SLICE], 1],
  [["measure", testData("contigs.fa")], 12],
  [["regions", "-"], 0],
]) {
  test(`${words[0]} shows ${plots} profiles, offline and within the window`, () =>
    openReport(words, "", async (page, rows) => {
      assert.equal(await page.locator(".plot:visible").count(), plots);
      assert.equal(await page.locator("tbody tr").count(), Math.min(rows.length, listed));
      assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
    }));
}

test("each heading sorts the table, and a second click reverses it", () =>
  openReport(["cores", SLICE, "--max-gap", "60k", "-l", "50"], "", async (page, rows) => {
    const length = (row) => Number(row.length);
    const sorted = (list, key, sign) => list.toSorted((a, b) => sign * (key(a) - key(b)));
    const ranked = sorted(rows, length, -1);
    assert.ok(rows.length > 20 && rows.length <= 500);
    assert.deepEqual(
      await loci(page),
      ranked.map((row) => row.locus),
    );

    for (const [heading, key, first] of [
      ["GC", (row) => Number(row.gc_fraction), -1],
      ["Locus", (row) => Number(row.start), 1],
      ["Length", length, -1],
      ["Ambiguous", (row) => row.length - row.gc_count - row.at_count, -1],
      ["Rank", (row) => ranked.indexOf(row), 1],
    ]) {
      for (const sign of [first, -first]) {
        await page.locator("th button", { hasText: heading }).click();
        assert.deepEqual(
          await loci(page),
          sorted(ranked, key, sign).map((row) => row.locus),
        );
        const order = sign > 0 ? "ascending" : "descending";
        assert.equal(await page.locator(`th[aria-sort=${order}]`).textContent(), heading);
      }
    }
  }));

test("a locus is copied, or selected where there is no clipboard", () =>
  openReport(["longest", SLICE], "", async (page, [row]) => {
    await page.locator(".copy").click();
    await page.getByText("Copied").waitFor();
    assert.equal(await page.evaluate(() => navigator.clipboard.readText()), row.locus);

    await page.evaluate(() => Object.defineProperty(navigator, "clipboard", { value: undefined }));
    await page.locator(".copy").click();
    assert.equal(await page.evaluate(() => getSelection().toString()), row.locus);
  }));

test("markup in names and in the command shows as text", () => {
  const names = [
    "<img/src=x/onerror=alert(1)>",
    "</script><script>alert(2)</script>",
    "\"'></svg><b/id=x>&amp;<!--",
  ];
  const fasta = names.map((name) => `>${name}\nGCGC\n`).join("");
  return openReport(["longest", "-", "--summary", "<b>.json"], fasta, async (page) => {
    assert.deepEqual(await page.locator("figcaption bdi").allTextContents(), names);
    assert.deepEqual(
      await loci(page),
      names.map((name) => `${name}:1-4`),
    );
    assert.equal(await page.locator("dd bdi").nth(1).textContent(), `${names[0]}:1-4`);
    assert.match(await page.locator("#command").textContent(), /--summary '<b>\.json'/);
    assert.equal(await page.locator("img, b").count(), 0);
    assert.equal(await page.locator("script").count(), 1);
  });
});

test("every panel of a page has the same width", async () => {
  for (const words of [["strata", "-o", "bands"], ["measure"], ["cores"]]) {
    gcsweep([...words, testData("contigs.fa"), "--report", "report.html"]);
    const url = fileUrl("report.html");
    await visit(url, url, async (page) => {
      const panels = page.locator("pre, dl, .plots, .chart, .panel");
      const widths = await panels.evaluateAll((all) => all.map((panel) => panel.offsetWidth));
      assert.equal(widths.length, words[0] === "cores" ? 5 : 6);
      assert.equal(new Set(widths).size, 1, `${words[0]}: ${widths}`);
    });
  }
});

test("the genes of a row open with a click, and their markup shows as text", () => {
  const [name, product] = ["<img src=x onerror=alert(1)>", "</li></ul><script>alert(2)</script>"];
  const features = `     CDS   1..4\n                     /gene="${name}"\n                     /product="${product}"`;
  const genbank = `LOCUS       a<i> 4 bp\nFEATURES\n${features}\nORIGIN\n1 gcgc\n//\n`;
  return openReport(["domains", "--per-record", "--genes", "-"], genbank, async (page) => {
    assert.equal(await page.locator(".genes li:visible").count(), 0);
    await page.locator(".genes summary").click();
    assert.deepEqual(await page.locator(".genes li:visible").allTextContents(), [
      `${name} ${product}`,
    ]);
    assert.equal(await page.locator("#assemblies bdi").textContent(), "a<i>");
    assert.equal(await page.locator("img, script").count(), 1);
  });
});
