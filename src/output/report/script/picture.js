// Puts the tracks, the axis and the legend together as one SVG. It holds all its own styles, so the
// picture in the page is also the one that is saved.

const HEADING_HEIGHT = 28;
const AXIS_HEIGHT = 28;
const TRACK_GAP = 6;
const KEY_HEIGHT = 20;

/** @type {(place: Place, width: number) => Frame} */
function frameOf(place, width) {
  const left = 48;
  const right = Math.max(width - 16, left + 50);
  const share = (/** @type {number} */ at) =>
    clamp((at - place.start) / (place.end - place.start), 0, 1);
  return { ...place, left, right, x: (at) => left + share(at) * (right - left) };
}

/** @type {(place: Place) => string} */
const formatLocus = (place) => `${place.record.name}:${formatSpan(place)}`;

/**
 * Formats `at` in the largest unit that shows every multiple of `step` exactly.
 * @type {(at: number, step: number) => string}
 */
function formatCoordinate(at, step) {
  if (at === 0 || step < 1000) return withCommas(at);
  return step < 1e5
    ? `${withCommas(at / 1000)} kb`
    : `${(at / 1e6).toFixed(step < 1e6 ? 1 : 0)} Mb`;
}

/** @type {(frame: Frame, width: number) => Drawn} */
function drawAxis({ start, end, left, right, x }, width) {
  const step = roundUp(Math.max(((end - start) * 100) / (right - left), 1));
  const ticks = multiples(start, end, step);
  const labels = ticks.map((at) => {
    const words = formatCoordinate(at, step);
    return svgText(
      Math.min(x(at), width - textWidth(words, "12px") / 2 - 2),
      14,
      words,
      'text-anchor="middle"',
    );
  });
  const outline = `M${left} 24H${right}${ticks.map((at) => `M${tenths(x(at))} 19v5`).join("")}`;
  return {
    svg: svgPath("axis", outline, `stroke="${COLOURS.ink}"`) + labels.join(""),
    height: AXIS_HEIGHT - TRACK_GAP,
    keys: [],
  };
}

/** @type {(keys: Key[], width: number) => Drawn} */
function drawLegend(keys, width) {
  let [x, y, svg] = [12, KEY_HEIGHT / 2, ""];
  for (const { words, colour, shape } of keys) {
    const room = 26 + textWidth(words, "12px");
    if (x > 12 && x + room > width) [x, y] = [12, y + KEY_HEIGHT];
    const stroke = `stroke="${colour}" stroke-width="1.5"${shape === "dashes" ? ' stroke-dasharray="5 3"' : ""}`;
    svg +=
      shape === "box"
        ? svgPath("key", boxOutline(x, x + 20, y - 5, y + 5), `fill="${colour}"`)
        : svgPath("key", `M${tenths(x)} ${y}h20`, stroke);
    svg += svgText(x + 26, y + 4, words);
    x += room + 18;
  }
  return { svg, height: y + KEY_HEIGHT / 2, keys: [] };
}

/**
 * The locus, and the name of the input if there is room for it.
 * @type {(place: Place, width: number) => Drawn}
 */
function drawHeading(place, width) {
  const locus = formatLocus(place);
  const source = place.record.file ?? SETTINGS.title;
  const locusWidth = textWidth(locus, "bold 14px");
  const size = Math.min(14, (14 * (width - 24)) / locusWidth);
  const fits = locusWidth + textWidth(source, "12px") + 40 <= width;
  const svg = svgText(12, 20, locus, `font-weight="bold" font-size="${tenths(size)}"`);
  return {
    svg: svg + (fits ? svgText(width - 16, 20, source, 'text-anchor="end"') : ""),
    height: HEADING_HEIGHT - TRACK_GAP,
    keys: [],
  };
}

/**
 * @param {Frame} frame
 * @param {number} width In pixels.
 */
function drawPicture(frame, width) {
  const tracks = [drawHeading(frame, width), drawAxis(frame, width)];
  if (frame.record.genes.length > 0) tracks.push(drawGenes(frame));
  if (SETTINGS.classes.length > 0) tracks.push(drawDomains(frame));
  else if (SETTINGS.marksRows) tracks.push(drawRows(frame));
  else if (SETTINGS.plotsValue) tracks.push(drawValues(frame));
  tracks.push(drawGc(frame));
  tracks.push(
    drawLegend(
      tracks.flatMap((track) => track.keys),
      width,
    ),
  );

  let height = 0;
  let body = "";
  for (const track of tracks) {
    body += `<g transform="translate(0 ${height})">${track.svg}</g>\n`;
    height += track.height + TRACK_GAP;
  }
  const size = `width="${width}" height="${height}"`;
  const style = `font-family="${FONTS}" font-size="12" fill="${COLOURS.ink}"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size} viewBox="0 0 ${width} ${height}" ${style}>
<rect ${size} fill="#ffffff"/>\n${body}</svg>\n`;
}
