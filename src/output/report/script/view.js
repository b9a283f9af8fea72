// The main view: what it shows, and how the pointer, the buttons and the keyboard change that.

/** The view zooms in no further than this many bases, unless a locus asks for fewer. */
const MIN_SPAN = 200;
/** A press that moves less than this many pixels is no drag. */
const MIN_DRAG = 4;
/** The most rows, and the most genes, that are listed for one position. */
const MAX_LISTED = 3;

class View {
  picture = element("view-picture", HTMLElement);
  cursor = element("view-cursor", HTMLElement);
  locus = element("view-locus", HTMLInputElement);
  chooser = element("view-record", HTMLSelectElement);
  message = element("view-message", HTMLElement);
  /** @type {{from: number, place: Place, selects: boolean} | null} */
  drag = null;
  svg = "";

  /** @param {ViewRecord[]} records There is at least one. */
  constructor(records) {
    this.records = records;
    const record = records.reduce((a, b) => (b.end - b.start > a.end - a.start ? b : a));
    /** @type {Frame} */
    this.frame = frameOf({ record, start: record.start, end: record.end }, 0);
    for (const id of ["view", "view-link"]) element(id, HTMLElement).hidden = false;
    element("view-limits", HTMLElement).textContent = SETTINGS.limits.join(" ");
    for (const [index, { name, file, ...span }] of records.entries()) {
      const words = `${file ? `${file}: ` : ""}${name}${span.start > 0 ? `:${formatSpan(span)}` : ""}`;
      this.chooser.add(new Option(words, String(index)));
    }
    this.chooser.hidden = records.length === 1;
    this.listenToControls();
    this.listenToPointer();
    this.show(this.frame);
    new ResizeObserver(() => {
      if (frameOf(this.frame, this.picture.clientWidth).right !== this.frame.right) {
        requestAnimationFrame(() => this.show(this.frame));
      }
    }).observe(this.picture);
  }

  /**
   * Draws `place`, moved as far as needed to lie in its record.
   * @param {Place} place
   */
  show({ record, start, end }) {
    const span = clamp(Math.round(end - start), 1, record.end - record.start);
    const first = clamp(Math.round(start), record.start, record.end - span);
    this.frame = frameOf({ record, start: first, end: first + span }, this.picture.clientWidth);
    this.svg = drawPicture(this.frame, this.picture.clientWidth);
    element("view-drawing", HTMLElement).innerHTML = this.svg;
    this.locus.value = formatLocus(this.frame);
    this.chooser.selectedIndex = this.records.indexOf(record);
    this.message.textContent = "";
    this.cursor.hidden = true;
    this.describe(first + Math.floor(span / 2));
  }

  /**
   * Shows a place that was chosen elsewhere on the page.
   * @param {Place} place
   */
  goTo(place) {
    this.show(place);
    element("view", HTMLElement).scrollIntoView({ block: "nearest" });
    this.picture.focus({ preventScroll: true });
  }

  /**
   * Shows a row with its flanks. Of one that crosses the origin, it shows the longer side.
   * @param {Place} row
   */
  goToRow(row) {
    const sides = splitAtOrigin(row, row.record).sort(
      (a, b) => b.end - b.start - (a.end - a.start),
    );
    this.goTo(withFlanks(row.record, sides[0]));
    this.describe(Math.floor((sides[0].start + sides[0].end) / 2));
    if (sides.length > 1) {
      this.message.textContent = `This ${SETTINGS.rowNoun} crosses the origin, and also covers ${formatSpan(sides[1])}.`;
    }
  }

  /** @param {ViewRecord} record */
  showWhole(record = this.frame.record) {
    this.show({ record, start: record.start, end: record.end });
  }

  /** @param {number} share How far to move right, as a share of what is shown. */
  pan(share) {
    const { record, start, end } = this.frame;
    const shift = Math.sign(share) * Math.ceil(Math.abs(share) * (end - start));
    this.show({ record, start: start + shift, end: end + shift });
  }

  /**
   * @param {number} factor Above 1 to show more.
   * @param {number} fixed The coordinate that stays where it is.
   */
  zoom(factor, fixed = (this.frame.start + this.frame.end) / 2) {
    const { record, start, end } = this.frame;
    const ratio = Math.max(factor, Math.min(MIN_SPAN / (end - start), 1));
    this.show({
      record,
      start: fixed - ratio * (fixed - start),
      end: fixed + ratio * (end - fixed),
    });
  }

  /**
   * Says what lies at a coordinate.
   * @param {number} at
   */
  describe(at) {
    const { record, left, right, start, end } = this.frame;
    const { measure, rowNoun, valueName } = SETTINGS;
    const share = (/** @type {Bin | Row} */ it) =>
      it.counted > 0 ? `${measure} ${formatPercent(it.gc, it.counted)}` : "gap";
    const bin = binAt(record, at, binSize(this.frame));
    // Something narrower than a pixel could not be pointed at otherwise.
    const reach = Math.floor((end - start) / (right - left) / 2);
    /** @type {<T extends Span>(spans: T[], describe: (span: T) => string) => string} */
    const list = (spans, describe) => {
      const exact = overlapping(spans, { start: at, end: at + 1 });
      const found =
        exact.length > 0 ? exact : overlapping(spans, { start: at - reach, end: at + reach + 1 });
      const more =
        found.length > MAX_LISTED ? [`and ${withCommas(found.length - MAX_LISTED)} more`] : [];
      return [...found.slice(0, MAX_LISTED).map(describe), ...more].join("; ");
    };
    const lines = [
      `${record.name}:${withCommas(at + 1)} · ${share(bin)} in ${formatSpan(bin)}`,
      list(record.rows, (row) => {
        const facts = [
          `${capitalised(rowNoun)} ${formatSpan(row.whole)}`,
          row.label,
          share(row),
          row.value && `${valueName} ${row.value}`,
        ];
        return facts.filter(Boolean).join(", ");
      }),
      list(record.genes, (gene) => [`Gene ${gene.name}`, gene.product].filter(Boolean).join(", ")),
    ];
    const spans = lines.map((textContent) =>
      Object.assign(document.createElement("span"), { textContent }),
    );
    element("view-readout", HTMLElement).replaceChildren(...spans);
  }

  listenToControls() {
    /** Each button's action, and the keys that do the same. @type {[string, string[], () => void][]} */
    const actions = [
      ["left", ["ArrowLeft"], () => this.pan(-0.25)],
      ["right", ["ArrowRight"], () => this.pan(0.25)],
      ["in", ["+", "=", "ArrowUp"], () => this.zoom(0.5)],
      ["out", ["-", "_", "ArrowDown"], () => this.zoom(2)],
      ["whole", ["Home", "0"], () => this.showWhole()],
      ["svg", [], () => saveSvg(this.svg, formatLocus(this.frame))],
      ["png", [], () => savePng(this.svg, formatLocus(this.frame))],
    ];
    for (const [name, , act] of actions)
      element(`view-${name}`, HTMLElement).addEventListener("click", act);
    this.picture.addEventListener("keydown", (event) => {
      const action = actions.find(([, keys]) => keys.includes(event.key));
      if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      action[2]();
      this.markCursor(this.frame.x((this.frame.start + this.frame.end) / 2));
    });
    this.chooser.addEventListener("change", () =>
      this.showWhole(this.records[this.chooser.selectedIndex]),
    );
    element("view-go", HTMLElement).addEventListener("submit", (event) => {
      event.preventDefault();
      const found = findPlace(this.locus.value.trim(), this.records, this.frame.record);
      if (typeof found === "string") this.message.textContent = found;
      else this.show(found);
    });
  }

  /** @type {(from: number, to?: number) => void} */
  markCursor(from, to = from) {
    Object.assign(this.cursor.style, {
      left: `${Math.min(from, to)}px`,
      width: `${Math.abs(to - from)}px`,
    });
    this.cursor.hidden = false;
  }

  /** @param {number} pixel */
  coordinateAt(pixel) {
    const { start, end, left, right } = this.frame;
    return clamp(
      Math.floor(start + ((pixel - left) / (right - left)) * (end - start)),
      start,
      end - 1,
    );
  }

  listenToPointer() {
    const { picture } = this;
    const pixelOf = (/** @type {MouseEvent} */ event) =>
      event.clientX - picture.getBoundingClientRect().left - picture.clientLeft;
    const pointAt = (/** @type {number} */ pixel) => {
      this.describe(this.coordinateAt(pixel));
      this.markCursor(clamp(pixel, this.frame.left, this.frame.right));
    };
    picture.addEventListener("pointerdown", (event) => {
      if (event.button !== 0) return;
      const isOnAxis =
        event.clientY - picture.getBoundingClientRect().top < HEADING_HEIGHT + AXIS_HEIGHT;
      this.drag = { from: pixelOf(event), place: this.frame, selects: isOnAxis || event.shiftKey };
      picture.setPointerCapture(event.pointerId);
      pointAt(pixelOf(event));
    });
    picture.addEventListener("pointermove", (event) => {
      if (!this.drag) return pointAt(pixelOf(event));
      if (this.drag.selects) return this.markCursor(this.drag.from, pixelOf(event));
      const { record, start, end } = this.drag.place;
      const shift =
        ((this.drag.from - pixelOf(event)) * (end - start)) / (this.frame.right - this.frame.left);
      this.show({ record, start: start + shift, end: end + shift });
      pointAt(pixelOf(event));
    });
    picture.addEventListener("pointerup", (event) => {
      if (this.drag?.selects && Math.abs(pixelOf(event) - this.drag.from) >= MIN_DRAG) {
        const [start, last] = [this.drag.from, pixelOf(event)]
          .map((it) => this.coordinateAt(it))
          .sort((a, b) => a - b);
        this.show({ record: this.frame.record, start, end: last + 1 });
      }
      this.drag = null;
    });
    picture.addEventListener("pointercancel", () => (this.drag = null));
    picture.addEventListener("dblclick", (event) =>
      this.zoom(0.5, this.coordinateAt(pixelOf(event))),
    );
    // A pinch on a touchpad arrives as the wheel with Ctrl. The wheel alone scrolls the page.
    picture.addEventListener("wheel", (event) => {
      if (!event.ctrlKey) return;
      event.preventDefault();
      this.zoom(2 ** (clamp(event.deltaY, -50, 50) / 50), this.coordinateAt(pixelOf(event)));
    });
  }
}
