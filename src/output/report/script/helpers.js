// Small functions for the page, for numbers and for SVG.

const SETTINGS = VIEW_DATA.settings;
const COLOURS = SETTINGS.colours;
const FONTS = "Arial, 'Liberation Sans', Helvetica, sans-serif";

/**
 * The element of the page that has this id.
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} kind
 * @returns {T}
 */
function element(id, kind) {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`the page has no #${id}`);
  return found;
}

/** @type {(value: number, least: number, most: number) => number} */
const clamp = (value, least, most) => Math.min(Math.max(value, least), most);

/** @type {(number: number) => string} */
const withCommas = (number) => String(number).replace(/\B(?=(\d{3})+$)/g, ",");

/** @type {(text: string) => string} */
const capitalised = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/**
 * The positions of a span, counted from 1 as in a genome browser.
 * @param {Span} span
 */
const formatSpan = ({ start, end }) => `${withCommas(start + 1)}-${withCommas(end)}`;

/**
 * A share with two decimals. A half is rounded up, as in the table.
 * @type {(part: number, whole: number) => string}
 */
const formatPercent = (part, whole) =>
  `${(Math.floor((part * 1e4) / whole + 0.5) / 100).toFixed(2)}%`;

/**
 * The first of 1, 2, 5, 10, 20, 50... or of their tenths that is at least `number`.
 * @param {number} number
 */
function roundUp(number) {
  const power = 10 ** Math.floor(Math.log10(number));
  return power * ([1, 2, 5].find((factor) => power * factor >= number) ?? 10);
}

/** @type {(start: number, end: number, step: number) => number[]} */
function multiples(start, end, step) {
  const first = Math.ceil(start / step);
  return Array.from({ length: Math.floor(end / step) - first + 1 }, (_, at) => (first + at) * step);
}

/** @type {<T extends Span>(spans: T[], range: Span) => T[]} */
const overlapping = (spans, { start, end }) =>
  spans.filter((it) => it.start < end && it.end > start);

/** @type {(pixels: number) => number} */
const tenths = (pixels) => Math.round(pixels * 10) / 10;

/**
 * A user's text as the content of an XML element. XML has no way to write some characters.
 * @param {string} text
 */
const escaped = (text) =>
  text
    .replace(/[\p{Cc}\ufffe\uffff]/gu, "\ufffd")
    .replace(/[&<>]/g, (it) => `&#${it.charCodeAt(0)};`);

/** @type {(x: number, y: number, words: string, attributes?: string) => string} */
const svgText = (x, y, words, attributes = "") =>
  `<text x="${tenths(x)}" y="${tenths(y)}" ${attributes}>${escaped(words)}</text>`;

/** @type {(name: string, outline: string, attributes: string) => string} */
const svgPath = (name, outline, attributes) =>
  outline && `<path data-mark="${name}" d="${outline}" ${attributes}/>`;

/** @type {(left: number, right: number, from: number, to: number) => string} */
const boxOutline = (left, right, from, to) =>
  `M${tenths(left)} ${tenths(from)}H${tenths(right)}V${tenths(to)}H${tenths(left)}Z`;

const RULER = document.createElement("canvas").getContext("2d");

/** @type {(words: string, font: string) => number} */
function textWidth(words, font) {
  if (!RULER) return 8 * words.length;
  RULER.font = `${font} ${FONTS}`;
  return RULER.measureText(words).width;
}
