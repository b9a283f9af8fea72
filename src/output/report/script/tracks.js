// Draws each track of the view as SVG, from a height of 0 downwards.

/** A point of the curve is at least this many pixels wide. */
const MIN_POINT_WIDTH = 1.5;
/** Narrower spans are not drawn singly, but as the share of each pixel that they cover. */
const MIN_SPAN_WIDTH = 2;
const PIXELS_PER_ARROW = 7;
const NAME_FONT = "italic 11px";
/** A saved picture must say this too. */
const ROWS_NOTE = SETTINGS.lacksRows ? " (top ranks only)" : "";

/**
 * The bases that one point of the curve stands for.
 * @param {Frame} frame
 */
function binSize({ start, end, left, right }) {
  const points = ((end - start) * MIN_POINT_WIDTH) / (right - left) / SETTINGS.resolution;
  return SETTINGS.resolution * roundUp(Math.max(points, 1));
}

/**
 * The outline of `spans`, as marks from the height `base` to the height `peak`. Those that are too
 * short to draw singly get a low mark at the least, and so never hide the long ones.
 * @type {(frame: Frame, spans: Span[], base: number, peak: number, least?: number) => string}
 */
function marksOutline({ x, left, right }, spans, base, peak, least = 0.4) {
  const shares = new Float32Array(Math.ceil(right - left) + 1);
  let outline = "";
  let coveredTo = left;
  for (const span of spans) {
    const [from, to] = [Math.max(x(span.start), coveredTo), x(span.end)];
    if (to - from >= MIN_SPAN_WIDTH) {
      outline += boxOutline(from, to, base, peak);
    } else {
      for (let pixel = Math.floor(from); pixel < to && from < to; pixel++) {
        shares[pixel - left] += Math.min(to, pixel + 1) - Math.max(from, pixel);
      }
    }
    coveredTo = Math.max(coveredTo, to);
  }
  shares.forEach((share, pixel) => {
    const height = clamp(share, least, 1) * (peak - base);
    if (share > 0) outline += boxOutline(left + pixel, left + pixel + 1, base, base + height);
  });
  return outline;
}

/**
 * Lines across the picture at round values, with their labels.
 * @type {(frame: Frame, low: number, high: number, count: number, y: (value: number) => number, suffix: string) => string}
 */
function drawScale({ left, right }, low, high, count, y, suffix) {
  const ticks = multiples(low, high, roundUp((high - low) / count));
  const label = (/** @type {number} */ value) =>
    value
      .toLocaleString("en", { notation: "compact", maximumSignificantDigits: 3 })
      .replace("-", "−");
  const lines = ticks.map((value) => `M${left} ${tenths(y(value))}H${right}`).join("");
  const labels = ticks.map((value) =>
    svgText(left - 5, y(value) + 4, label(value + 0) + suffix, 'text-anchor="end"'),
  );
  return svgPath("grid", lines, `stroke="${COLOURS.grid}"`) + labels.join("");
}

/** @type {(frame: Frame) => Drawn} */
function drawGc(frame) {
  const { record, x, left, right } = frame;
  const height = 190;
  const size = binSize(frame);
  /** @type {Bin[]} */
  const bins = [];
  for (let at = frame.start; at < frame.end; at = bins[bins.length - 1].end)
    bins.push(binAt(record, at, size));
  // A few bases alone in a gap could have an extreme value, and would stretch the scale.
  const isGap = (/** @type {Bin} */ bin) => 2 * bin.counted < bin.end - bin.start;
  const percent = (/** @type {Bin | Row} */ counts) => (100 * counts.gc) / counts.counted;
  const hasBar = (/** @type {Row} */ row) =>
    record.background !== null && x(row.end) - x(row.start) >= MIN_SPAN_WIDTH;
  const bars = overlapping(record.rows, frame).filter(hasBar);
  const levels = [
    ...SETTINGS.thresholds,
    ...(record.background === null ? [] : [record.background]),
  ];

  const values = [
    ...bins.filter((bin) => !isGap(bin)).map(percent),
    ...bars.map(percent),
    ...levels,
  ];
  const low = Math.min(values.length > 0 ? Math.floor(Math.min(...values) / 10) * 10 : 0, 90);
  const high = Math.max(
    values.length > 0 ? Math.ceil(Math.max(...values) / 10) * 10 : 100,
    low + 10,
  );
  const y = (/** @type {number} */ value) =>
    height - 6 - ((height - 12) * (value - low)) / (high - low);

  let curve = "";
  bins.forEach((bin, index) => {
    if (isGap(bin)) return;
    const level = tenths(y(percent(bin)));
    if (index === 0 || isGap(bins[index - 1])) curve += `M${tenths(x(bin.start))} ${level}`;
    curve += `L${tenths(x((bin.start + bin.end) / 2))} ${level}`;
    if (index + 1 === bins.length || isGap(bins[index + 1])) curve += `H${tenths(x(bin.end))}`;
  });
  /** @type {Span[]} */
  const gaps = [];
  for (const { start, end } of bins.filter(isGap)) {
    const previous = gaps.at(-1);
    if (previous?.end === start) previous.end = end;
    else gaps.push({ start, end });
  }
  const barsOf = (/** @type {string} */ name) =>
    bars
      .filter((row) => row.label === name)
      .map((row) =>
        boxOutline(x(row.start), x(row.end), y(record.background ?? 0), y(percent(row))),
      );
  const colour = SETTINGS.classes.length > 0 ? COLOURS.ink : COLOURS.line;
  const svg = [
    svgPath(
      "gap",
      gaps.map((gap) => boxOutline(x(gap.start), x(gap.end), y(low), y(high))).join(""),
      `fill="${COLOURS.gap}"`,
    ),
    drawScale(frame, low, high, 7, y, "%"),
    ...SETTINGS.classes.map(([name, fill]) =>
      svgPath(`${name} bars`, barsOf(name).join(""), `fill="${fill}" fill-opacity="0.35"`),
    ),
    svgPath(
      "level",
      levels.map((it) => `M${left} ${tenths(y(it))}H${right}`).join(""),
      `stroke="${COLOURS.muted}" stroke-dasharray="5 4"`,
    ),
    svgPath("curve", curve, `fill="none" stroke="${colour}" stroke-linejoin="bevel"`),
  ];

  /** @type {Key[]} */
  const keys = [
    {
      words: `${capitalised(SETTINGS.measure)} in ${withCommas(size)} ${SETTINGS.unit}s`,
      colour,
      shape: "line",
    },
  ];
  if (levels.length > 0) {
    const words =
      record.background === null ? "Threshold" : `Background (${record.background.toFixed(1)}%)`;
    keys.push({ words, colour: COLOURS.muted, shape: "dashes" });
  }
  if (gaps.length > 0) keys.push({ words: "Gap", colour: COLOURS.gap, shape: "box" });
  return { svg: svg.join(""), height, keys };
}

/** @type {(frame: Frame) => Drawn} */
function drawDomains(frame) {
  const rows = overlapping(frame.record.rows, frame);
  /** @type {Record<string, [number, number]>} */
  const heights = { rich: [14, 0], poor: [14, 28], typical: [15, 13] };
  const paths = SETTINGS.classes.map(([name, colour]) => {
    const outline = marksOutline(
      frame,
      rows.filter((row) => row.label === name),
      ...heights[name],
    );
    return svgPath(name, outline, `fill="${colour}"`);
  });
  const labels = ["Rich", "Poor"].map((words, at) =>
    svgText(frame.left - 5, 11 + 14 * at, words, 'text-anchor="end"'),
  );
  /** @type {Key[]} */
  const keys = SETTINGS.classes.map(([name, colour]) => ({
    words: `${capitalised(name)} ${SETTINGS.rowNoun}${ROWS_NOTE}`,
    colour,
    shape: "box",
  }));
  return { svg: paths.reverse().join("") + labels.join(""), height: 28, keys };
}

/** @type {(frame: Frame) => Drawn} */
function drawRows(frame) {
  const outline = marksOutline(frame, overlapping(frame.record.rows, frame), 18, 0);
  const words = `${capitalised(SETTINGS.rowNoun)}s${ROWS_NOTE}`;
  const svg = svgPath("rows", outline, `fill="${COLOURS.region}"`);
  return { svg, height: 18, keys: [{ words, colour: COLOURS.region, shape: "box" }] };
}

/**
 * The value of each row, as a bar from zero. Rows that share a pixel are drawn as their range.
 * @type {(frame: Frame) => Drawn}
 */
function drawValues(frame) {
  const height = 110;
  /** @type {Map<number, {right: number, low: number, high: number}>} */
  const bars = new Map();
  for (const row of overlapping(frame.record.rows, frame)) {
    const left = Math.floor(frame.x(row.start));
    const { low, high } = bars.get(left) ?? { low: 0, high: 0 };
    const right = Math.max(Math.floor(frame.x(row.end)), left + 1);
    bars.set(left, {
      right,
      low: Math.min(low, Number(row.value)),
      high: Math.max(high, Number(row.value)),
    });
  }
  const low = Math.min(0, ...[...bars.values()].map((bar) => bar.low));
  const high = Math.max(low + 0.01, 0, ...[...bars.values()].map((bar) => bar.high));
  const y = (/** @type {number} */ value) =>
    height - 6 - ((height - 12) * (value - low)) / (high - low);
  const outline = [...bars]
    .map(([left, bar]) => boxOutline(left, bar.right, y(bar.low), y(bar.high)))
    .join("");
  const svg =
    drawScale(frame, low, high, 5, y, "") + svgPath("values", outline, `fill="${COLOURS.region}"`);
  return {
    svg,
    height,
    keys: [{ words: capitalised(SETTINGS.valueName ?? ""), colour: COLOURS.region, shape: "box" }],
  };
}

/**
 * Arrows with names if there is room, and otherwise the share of each pixel that genes cover.
 * @type {(frame: Frame) => Drawn}
 */
function drawGenes(frame) {
  const { x, left, right } = frame;
  const height = 76;
  const genes = overlapping(frame.record.genes, frame);
  const labels = ["+", "−"]
    .map((sign, at) => svgText(left - 5, 35 + 14 * at, sign, 'text-anchor="end"'))
    .join("");
  if (genes.length * PIXELS_PER_ARROW > right - left) {
    const strand = (/** @type {boolean} */ isReverse) =>
      marksOutline(
        frame,
        genes.filter((gene) => gene.isReverse === isReverse),
        38,
        isReverse ? 60 : 16,
        0.05,
      );
    const svg =
      svgPath("genes", strand(false), `fill="${COLOURS.geneEdge}"`) +
      svgPath("genes", strand(true), `fill="${COLOURS.gene}"`);
    /** @type {Key[]} */
    const keys = [
      { words: "Genes, + strand", colour: COLOURS.geneEdge, shape: "box" },
      { words: "Genes, − strand", colour: COLOURS.gene, shape: "box" },
    ];
    return { svg: svg + labels, height, keys };
  }

  let svg = labels;
  /** The room that names take on each of their lines, by its height. @type {Map<number, Span[]>} */
  const taken = new Map([21, 9, 62, 74].map((y) => [y, []]));
  // Longer genes come first, so that they are named first and hide no shorter one.
  for (const gene of genes.sort((a, b) => b.end - b.start - (a.end - a.start))) {
    const [from, to] = [x(gene.start), Math.max(x(gene.end), x(gene.start) + 1)];
    const [tail, tip, top] = gene.isReverse ? [to, from, 39] : [from, to, 26];
    const isEndShown = gene.isReverse ? gene.start >= frame.start : gene.end <= frame.end;
    const neck = tip + clamp(tail - tip, -6, 6) * Number(gene.hasHead && isEndShown);
    const outline = `M${tenths(tail)} ${top}H${tenths(neck)}L${tenths(tip)} ${top + 5.5}L${tenths(neck)} ${top + 11}H${tenths(tail)}Z`;
    svg += svgPath(
      "gene",
      outline,
      `fill="${COLOURS.gene}" stroke="${COLOURS.geneEdge}" stroke-width="0.7"`,
    );

    const width = textWidth(gene.name, NAME_FONT) + 5;
    const start = clamp((from + to - width) / 2, left, right - width);
    const room = { start, end: start + width };
    const y = (gene.isReverse ? [62, 74] : [21, 9]).find(
      (it) => overlapping(taken.get(it) ?? [], room).length === 0,
    );
    if (y === undefined || start < left) continue;
    taken.get(y)?.push(room);
    svg += svgText(
      start + width / 2,
      y,
      gene.name,
      'text-anchor="middle" font-style="italic" font-size="11"',
    );
  }
  return { svg, height, keys: [{ words: "Gene", colour: COLOURS.gene, shape: "box" }] };
}
