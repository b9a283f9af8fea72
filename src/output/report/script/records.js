// Unpacks the page's data into records, and looks things up in them.

/** @returns {Map<number, ViewRecord>} The records by id, in input order. */
function readRecords() {
  const nextNumber = numberReader(atob(VIEW_DATA.points));
  /** @type {Map<number, ViewRecord>} */
  const records = new Map();
  for (const [id, name, start, end, background, file] of VIEW_DATA.records.sort(
    (a, b) => a[0] - b[0],
  )) {
    const counts = readPoints(end - start, nextNumber);
    records.set(id, { id, name, start, end, background, file, ...counts, rows: [], genes: [] });
  }
  for (const [id, start, length, gc, at, label, value] of VIEW_DATA.rows) {
    const record = records.get(id);
    const whole = { start, end: start + length };
    for (const side of record ? splitAtOrigin(whole, record) : []) {
      record?.rows.push({
        start: side.start,
        end: side.end,
        whole,
        gc,
        counted: gc + at,
        label,
        value,
      });
    }
  }
  for (const [id, start, length, shape, name, product] of VIEW_DATA.genes) {
    const gene = {
      start,
      end: start + length,
      isReverse: shape % 2 === 1,
      hasHead: shape >= 2,
      name,
      product,
    };
    records.get(id)?.genes.push(gene);
  }
  for (const { rows, genes } of records.values()) {
    for (const spans of [rows, genes]) spans.sort((a, b) => a.start - b.start);
  }
  return records;
}

/** @type {(span: Span, record: Span) => Span[]} */
const splitAtOrigin = ({ start, end }, record) =>
  end <= record.end
    ? [{ start, end }]
    : [
        { start, end: record.end },
        { start: 0, end: end - record.end },
      ];

/**
 * A function that returns one number of the points after another.
 * @param {string} bytes One character for each byte.
 */
function numberReader(bytes) {
  let offset = 0;
  return () => {
    let number = 0;
    for (let weight = 1; weight <= 2 * SETTINGS.resolution; weight *= 256) {
      number += weight * bytes.charCodeAt(offset++);
    }
    return number;
  };
}

/**
 * @param {number} length The bases of the record.
 * @param {() => number} nextNumber
 */
function readPoints(length, nextNumber) {
  const { resolution } = SETTINGS;
  const count = Math.ceil(length / resolution);
  const gcBefore = new Float64Array(count + 1);
  const countedBefore = new Float64Array(count + 1);
  for (let point = 0; point < count; point++) {
    const first = nextNumber();
    const counted = first > resolution ? first - resolution - 1 : resolution;
    const gc = counted === resolution ? first : counted && nextNumber();
    gcBefore[point + 1] = gcBefore[point] + gc;
    countedBefore[point + 1] = countedBefore[point] + counted;
  }
  return { gcBefore, countedBefore };
}

/**
 * The bin of `size` bases that holds `coordinate`. The size is a multiple of the resolution.
 * @type {(record: ViewRecord, coordinate: number, size: number) => Bin}
 */
function binAt(record, coordinate, size) {
  const start = coordinate - ((coordinate - record.start) % size);
  const end = Math.min(start + size, record.end);
  const first = (start - record.start) / SETTINGS.resolution;
  const last = Math.ceil((end - record.start) / SETTINGS.resolution);
  const gc = record.gcBefore[last] - record.gcBefore[first];
  return { start, end, gc, counted: record.countedBefore[last] - record.countedBefore[first] };
}

/**
 * Reads a position such as `1,500`, `1.5k`, `2Mb` or `2e6`. A 0 is taken for the first base.
 * @param {string} text
 */
function parsePosition(text) {
  const pattern = /^(\d+(?:\.\d+)?(?:e\d\d?)?)(?:([kmg])b?)?$/;
  const [, digits, unit = " "] = pattern.exec(text.toLowerCase().replace(/[,\s]/g, "")) ?? [];
  return digits ? Math.max(Math.round(Number(digits) * 1000 ** " kmg".indexOf(unit)), 1) : null;
}

/**
 * Finds what the reader typed: a record, a locus, a range in the present record, or a gene.
 * @param {string} text
 * @param {ViewRecord[]} all
 * @param {ViewRecord} present
 * @returns {Place | string} The place, or why there is none.
 */
function findPlace(text, all, present) {
  // Separate genomes often give their records the same names, so the present one comes first.
  const records = [present, ...all.filter((it) => it.file === present.file), ...all];
  const whole = records.find((record) => record.name === text);
  if (whole) return { record: whole, start: whole.start, end: whole.end };

  // Some annotations name their genes with numbers, so a gene comes before a position.
  for (const record of records) {
    const gene = record.genes.find((it) => it.name.toLowerCase() === text.toLowerCase());
    if (gene) return withFlanks(record, gene);
  }
  const colon = text.lastIndexOf(":");
  const [first, last = first, ...rest] = text
    .slice(colon + 1)
    .split(/-|–|\.\./)
    .map(parsePosition);
  if (!first || !last || rest.length > 0) {
    const hint =
      VIEW_DATA.genes.length > 0 ? "" : " It has genes only if gcsweep ran with --genes.";
    return `The view has no record or gene named '${text}'.${hint} A locus is written as ${present.name}:500-900.`;
  }
  const name = colon < 0 ? present.name : text.slice(0, colon);
  const named = records.filter((record) => record.name === name);
  const record = overlapping(named, { start: first - 1, end: last })[0];
  if (last < first) return "That locus ends before it starts.";
  if (named.length === 0) return `The view has no record named '${name}'.`;
  if (!record) return `That locus lies outside ${name}:${formatSpan(named[0])}.`;
  if (first === last) return withFlanks(record, { start: first - 1, end: last });
  return { record, start: Math.max(first - 1, record.start), end: Math.min(last, record.end) };
}

/**
 * A span with some room on each side.
 * @type {(record: ViewRecord, span: Span) => Place}
 */
function withFlanks(record, { start, end }) {
  // The value of a window means little without those of its neighbours.
  const flank = Math.max((end - start) * (SETTINGS.plotsValue ? 50 : 0.5), 5 * SETTINGS.resolution);
  return {
    record,
    start: Math.max(start - flank, record.start),
    end: Math.min(end + flank, record.end),
  };
}
