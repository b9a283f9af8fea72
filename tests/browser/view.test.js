// The report's main view and filters. `visit` fails on any request or console error.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { fileUrl, folder, openReport, table, testData, visit } from "./harness.js";

const ECOLI = testData("ecoli-slice.gbk.gz");
const SLICE = testData("chrX-slice.fa.gz");
const GENES = ["domains", "--genes", ECOLI];
const NAME = "NC_000913.2";

const numberIn = (text) => Number(text.replaceAll(",", ""));
const commas = (number) => Number(number).toLocaleString("en");
const span = (row) => `${commas(Number(row.start) + 1)}-${commas(row.end)}`;
const percent = (row) => {
  const share = (1e4 * row.gc_count) / (Number(row.gc_count) + Number(row.at_count));
  return `${(Math.round(share) / 100).toFixed(2)}%`;
};

/** The record and the range that the view shows, counted from 0. */
async function shown(page) {
  const [, name, first, last] = /^(.*):(.*)-(.*)$/.exec(await page.inputValue("#view-locus"));
  return [name, numberIn(first) - 1, numberIn(last)];
}

async function goTo(page, text) {
  await page.fill("#view-locus", text);
  await page.press("#view-locus", "Enter");
}

/** The place on the screen of a coordinate, by the view's own axis. */
async function pixelOf(page, coordinate) {
  await page.locator("#view-picture").scrollIntoViewIfNeeded();
  const [, start, end] = await shown(page);
  const axis = await page
    .locator("[data-mark=axis]")
    .evaluate((it) => it.getBoundingClientRect().toJSON());
  return [axis.x + (axis.width * (coordinate - start)) / (end - start), axis.y + 120];
}

async function pointAt(page, coordinate) {
  await page.mouse.move(...(await pixelOf(page, coordinate)));
  return page.locator("#view-readout span").allTextContents();
}

async function drag(page, from, to, up = 0) {
  const [[x, y], [end]] = [await pixelOf(page, from), await pixelOf(page, to)];
  await page.mouse.move(x, y - up);
  await page.mouse.down();
  await page.mouse.move(end, y - up, { steps: 4 });
  await page.mouse.up();
}

function assertNear(found, expected, tolerance) {
  const isNear = expected.every((value, at) => Math.abs(found[at] - value) <= tolerance);
  assert.ok(isNear, `${found} is not near ${expected}`);
}

test("buttons, dragging and a locus zoom and pan the view", () =>
  openReport(GENES, "", async (page) => {
    assert.deepEqual(await shown(page), [NAME, 0, 300_000]);
    for (const [button, start, end] of [
      ["Zoom in", 75_000, 225_000],
      ["Move right", 112_500, 262_500],
      ["Move right", 150_000, 300_000],
      ["Move right", 150_000, 300_000],
      ["Zoom in", 187_500, 262_500],
      ["Move left", 168_750, 243_750],
      ["Zoom out", 131_250, 281_250],
      ["Whole", 0, 300_000],
    ]) {
      await page.getByRole("button", { name: button }).click();
      assert.deepEqual(await shown(page), [NAME, start, end], button);
    }
    await drag(page, 100_000, 160_000, 122);
    assertNear((await shown(page)).slice(1), [100_000, 160_000], 300);
    await drag(page, 150_000, 130_000);
    assertNear((await shown(page)).slice(1), [120_000, 180_000], 400);
    await page.mouse.dblclick(...(await pixelOf(page, 150_000)));
    assertNear((await shown(page)).slice(1), [135_000, 165_000], 400);

    for (const [text, start, end] of [
      [`${NAME}:10,001-12.5k`, 10_000, 12_500],
      ["290k-1M", 289_999, 300_000],
      ["0-5e3", 0, 5000],
      ["7000", 6499, 7500],
      [NAME, 0, 300_000],
    ]) {
      await goTo(page, text);
      assert.deepEqual(await shown(page), [NAME, start, end], text);
    }
    await goTo(page, "DNAK");
    assert.match(await page.locator("#view-readout").textContent(), /Gene dnaK/);
    for (const [text, message] of [
      ["chr9:1-5", /no record named 'chr9'/],
      ["400k-500k", /lies outside NC_000913.2:1-300,000/],
      ["9-5", /ends before it starts/],
      ["<img src=x>", /no record or gene named '<img src=x>'/],
    ]) {
      await goTo(page, text);
      assert.match(await page.getByRole("alert").textContent(), message);
    }
  }));

test("pointing gives the window, the row and the gene that the tables give", () =>
  openReport(GENES, "", async (page, rows) => {
    for (const [locus, size] of [
      [NAME, 500],
      ["150001-160000", 100],
    ]) {
      await goTo(page, locus);
      const [, start, end] = await shown(page);
      const windows = table(["windows", ECOLI, "--size", String(size)]);
      for (let at = start + 1234; at < end; at += (end - start) / 9) {
        const [place, domain, gene] = await pointAt(page, at);
        const position = numberIn(/:([\d,]+) /.exec(place)[1]) - 1;
        assertNear([position], [at], (end - start) / 500);
        const holds = (row) => row.start <= position && position < row.end;
        const window = windows.find(holds);
        assert.ok(place.endsWith(` · GC ${percent(window)} in ${span(window)}`), place);
        const row = rows.find(holds);
        assert.equal(
          domain,
          `Domain ${span(row)}, ${row.class}, GC ${percent(row)}, z-score ${row.z_score}`,
        );
        const [base] = table([
          "measure",
          "--genes",
          ECOLI,
          "--region",
          `${NAME}:${position + 1}-${position + 1}`,
        ]);
        if (base.gene_count === "1")
          assert.equal(
            gene.replaceAll(";", ","),
            [`Gene ${base.genes}`, base.products].filter(Boolean).join(", "),
          );
      }
    }
  }));

test("the curve and the marks lie where the tables put them, beside gaps too", () =>
  openReport(["cores", SLICE, "--min-gc", "0.6"], "", async (page, rows) => {
    await goTo(page, "X:55001-70000");
    const outline = (mark) => page.locator(`[data-mark="${mark}"]`).getAttribute("d");
    const numbers = async (mark, pattern) =>
      [...(await outline(mark)).matchAll(pattern)].map((match) => match.slice(1).map(Number));
    const [[left, right]] = await numbers("axis", /^M([\d.]+) \d+H([\d.]+)/g);
    const coordinate = (x) => 55_000 + (15_000 * (x - left)) / (right - left);
    const heights = (await numbers("grid", / ([\d.]+)H/g)).flat();
    const labels = (await page.locator("#view text").allTextContents())
      .filter((it) => /^\d+%$/.test(it))
      .map(parseFloat);
    const gc = (y) =>
      labels[0] + ((labels.at(-1) - labels[0]) * (y - heights[0])) / (heights.at(-1) - heights[0]);

    const windows = table(["windows", SLICE, "--size", "100", "--region", "X:55001-70000"]);
    const points = await numbers("curve", /L([\d.]+) ([\d.]+)/g);
    assert.equal(points.length, windows.length);
    points.forEach(([x, y], at) => {
      assertNear([coordinate(x)], [Number(windows[at].start) + 50], 2);
      assertNear([gc(y)], [100 * windows[at].gc_fraction], 0.1);
    });
    const boxes = async (mark) =>
      (await numbers(mark, /M([\d.]+) [\d.]+H([\d.]+)/g)).flat().map(coordinate);
    assertNear(await boxes("gap"), [55_000, 60_000], 2);
    const cores = rows.filter((row) => row.start < 70_000);
    assert.ok(cores.length > 1);
    assertNear(
      await boxes("rows"),
      cores.flatMap((row) => [row.start, Math.min(row.end, 70_000)]),
      2,
    );
    assert.match((await pointAt(page, 57_000))[0], / · gap in /);
  }));

test("over 100 Mb a point has more bases, and its GC is still exact", () => {
  const unit = "GGCATNNNNN" + "ACGTTGCATG".repeat(40) + "ATATA".repeat(77);
  writeFileSync(
    join(folder, "long.fa"),
    `>a\n${unit.repeat(120_000)}\n>b\n${unit.repeat(10_000)}\n`,
  );
  return openReport(["longest", "long.fa"], "", async (page) => {
    for (const name of ["a", "b"]) {
      const region = `${name}:7000001-7010000`;
      await goTo(page, region);
      for (const window of table(["windows", "long.fa", "--size", "200", "--region", region]).slice(
        0,
        8,
      )) {
        const [place] = await pointAt(page, Number(window.start) + 100);
        assert.ok(place.endsWith(`GC ${percent(window)} in ${span(window)}`), place);
      }
    }
  });
});

test("a click on a row or on the overview goes there", () =>
  openReport(["cores", testData("contigs.fa")], "", async (page, rows) => {
    for (const row of rows.slice(0, 4)) {
      await page.locator("tbody tr", { hasText: row.locus }).locator("td").nth(2).click();
      const [name, start, end] = await shown(page);
      assert.ok(
        name === row.chrom &&
          start <= row.start &&
          row.end <= end &&
          end - start <= 2 * row.length + 1000,
      );
      const [, described] = await pointAt(page, Number(row.start) + row.length / 2);
      assert.equal(described, `Core ${span(row)}, GC ${percent(row)}`);
    }
    for (const record of table(["measure", testData("contigs.fa")]).slice(0, 3)) {
      await page
        .locator(".plot", { has: page.getByText(record.chrom, { exact: true }) })
        .locator("svg")
        .click();
      assert.deepEqual(await shown(page), [record.chrom, 0, Number(record.end)]);
    }
  }));

test("a row across the origin is shown at both ends", () =>
  openReport(
    ["cores", "--circular", "-"],
    `>p\n${"GC".repeat(200)}${"AT".repeat(2000)}${"GC".repeat(300)}\n`,
    async (page) => {
      for (const at of [200, 4700])
        assert.equal((await pointAt(page, at))[1], "Core 4,401-5,400, GC 100.00%");
      await page.locator("tr .show").click();
      assert.deepEqual(await shown(page), ["p", 3900, 5000]);
      assert.match(await page.getByRole("alert").textContent(), /also covers 1-400/);
    },
  ));

test("the table is filtered by class and by text", () =>
  openReport(GENES, "", async (page, rows) => {
    const assertListed = async (keeps) => {
      const expected = rows.filter(keeps).map((row) => row.locus);
      assert.ok(expected.length > 0 && expected.length < rows.length);
      assert.deepEqual(
        (await page.locator(".locus bdi:visible").allTextContents()).sort(),
        expected.sort(),
      );
      assert.match(
        await page.locator("#filter-count").textContent(),
        new RegExp(`^${expected.length} of`),
      );
    };
    // The cell of a long domain lists only its first genes, and ftsZ is not among them.
    for (const text of ["Integrase", "ftsZ", "transposase"]) {
      await page.getByLabel("Filter").fill(text);
      await assertListed((row) =>
        `${row.genes} ${row.products}`.toLowerCase().includes(text.toLowerCase()),
      );
    }
    await page.getByLabel("Filter").fill("division ftsz");
    assert.match(await page.locator(".matches:visible").textContent(), /^ftsA .*; ftsZ cell div/);
    await page.getByLabel("Filter").fill("");
    await page.getByLabel("Class").selectOption("poor");
    await assertListed((row) => row.class === "poor");
    await page.getByLabel("Filter").fill("fimbrial");
    await assertListed((row) => row.class === "poor" && row.products.includes("fimbrial"));
  }));

/** Opens an SVG file alone, and returns its texts and the fill of each shape of `selector`. */
async function openAlone(name, selector) {
  let found;
  await visit(fileUrl(name), fileUrl(name), async (page) => {
    assert.equal(await page.locator("parsererror, script, image, use").count(), 0);
    const fills = await page
      .locator(selector)
      .evaluateAll((all) => all.map((it) => getComputedStyle(it).fill));
    found = { texts: await page.locator("text").allTextContents(), fills };
  });
  assert.doesNotMatch(readFileSync(join(folder, name), "utf8"), /var\(|url\(|href/);
  return found;
}

test("a saved view stands alone, and so does a picture that is copied out", () =>
  openReport([...GENES, "--title", "a</svg>&大腸菌"], "", async (page) => {
    await goTo(page, "145001-165000");
    for (const kind of ["SVG", "PNG"]) {
      const [download] = await Promise.all([
        page.waitForEvent("download"),
        page.getByText(`Save ${kind}`).click(),
      ]);
      assert.equal(download.suggestedFilename(), `${NAME}_145001-165000.${kind.toLowerCase()}`);
      await download.saveAs(join(folder, `saved.${kind.toLowerCase()}`));
    }
    const saved = await openAlone("saved.svg", "[data-mark=poor]");
    assert.deepEqual(saved.fills, ["rgb(5, 113, 176)"]);
    for (const text of [
      `${NAME}:145,001-165,000`,
      "a</svg>&大腸菌",
      "150 kb",
      "40%",
      "htrE",
      "Poor domain",
      "GC in 100 bases",
    ]) {
      assert.ok(saved.texts.includes(text), text);
    }
    const png = readFileSync(join(folder, "saved.png"));
    assert.equal(
      png.readUInt32BE(16),
      3 * (await page.locator("#view-picture").evaluate((it) => it.clientWidth)),
    );
    assert.ok(png.length > 30_000);

    writeFileSync(
      join(folder, "copied.svg"),
      await page.locator(".plot svg").evaluate((it) => it.outerHTML),
    );
    assert.deepEqual((await openAlone("copied.svg", ".poor, .line")).fills, [
      "none",
      "rgb(5, 113, 176)",
    ]);
  }));

test("the keyboard alone does it all", () =>
  openReport(GENES, "", async (page, rows) => {
    const tabTo = async (selector) => {
      for (
        let presses = 0;
        !(await page.evaluate((it) => document.activeElement.matches(it), selector));
        presses++
      ) {
        assert.ok(presses < 30, selector);
        await page.keyboard.press("Tab");
      }
    };
    await tabTo("#view-locus");
    await page.keyboard.type("100001-140000\n");
    await tabTo("#view-svg");
    await Promise.all([page.waitForEvent("download"), page.keyboard.press("Enter")]);
    await tabTo("#view-picture");
    for (const [key, start, end] of [
      ["+", 110_000, 130_000],
      ["ArrowRight", 115_000, 135_000],
      ["-", 105_000, 145_000],
      ["ArrowLeft", 95_000, 135_000],
      ["Home", 0, 300_000],
    ]) {
      await page.keyboard.press(key);
      assert.deepEqual(await shown(page), [NAME, start, end], key);
      assert.ok(
        (await page.locator("#view-readout").textContent()).includes(commas((start + end) / 2 + 1)),
      );
    }
    await tabTo("#filter-text");
    await page.keyboard.type("htrE");
    await tabTo("tr .show");
    await page.keyboard.press("Enter");
    const row = rows.find((it) => it.genes.includes("htrE") && it.class === "poor");
    assert.ok((await page.locator("#view-readout").textContent()).includes(span(row)));
    assert.equal(await page.evaluate(() => document.activeElement.id), "view-picture");
  }));

test("with no JavaScript the pictures and the table show, and no control does", () =>
  openReport(
    GENES,
    "",
    async (page, rows) => {
      assert.equal(await page.locator("svg:visible").count(), 2);
      assert.equal(await page.locator("tbody tr:visible").count(), rows.length);
      assert.equal(await page.locator("input:visible, select:visible, #view:visible").count(), 0);
    },
    { javaScriptEnabled: false },
  ));

test("in a narrow window the view fits, and it follows the window's width", () =>
  openReport(
    GENES,
    "",
    async (page) => {
      for (const width of [360, 900]) {
        await page.setViewportSize({ width, height: 700 });
        await page.locator(`#view-drawing svg[width="${width - 50}"]`).waitFor();
        assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
        await page.getByRole("button", { name: "Zoom in" }).click();
      }
      assert.deepEqual(await shown(page), [NAME, 112_500, 187_500]);
    },
    { viewport: { width: 360, height: 700 } },
  ));

for (const [words, mark, described] of [
  [
    ["windows", "--metric", "skew", SLICE],
    "values",
    /^Window 300,001-301,000, GC [\d.]+%, GC skew -?0\.\d+$/,
  ],
  [["islands", SLICE], "rows", /^Island 284,844-285,050, GC 68.60%, CpG 16$/],
  [["measure", "--gff", testData("chrX-genes.gtf"), SLICE], "curve", /^Gene .*, 28227, GC /],
  [["domains", "--per-file", SLICE, ECOLI], "rich", /^Domain .*, rich, /],
]) {
  test(`the view draws the rows of ${words.slice(0, 2).join(" ").split("/")[0]}`, () =>
    openReport(words, "", async (page, rows) => {
      await goTo(page, "X:280001-310000");
      assert.equal(await page.locator(`[data-mark="${mark}"]`).count(), 1);
      const island = words[0] === "islands" && rows.find((row) => row.start > 280_000);
      assert.match(
        (await pointAt(page, island ? Number(island.start) + 100 : 300_500))[1],
        described,
      );
    }));
}

test("a metric is not drawn from its top windows alone", () =>
  openReport(["windows", "--metric", "cumulative-skew", "--size", "7", ECOLI], "", async (page) => {
    assert.equal(await page.locator("[data-mark=values]").count(), 0);
    assert.match(
      await page.locator("#view-limits").textContent(),
      /40,000 top of 42,858.*does not draw/,
    );
  }));

test("a gene whose name is a number is found", () =>
  openReport(["domains", "--annotation", testData("chrX-genes.gtf"), SLICE], "", async (page) => {
    await goTo(page, "28227");
    assert.match(await page.locator("#view-readout").textContent(), /Gene 28227/);
  }));
