// Sorts and filters the table of rows, and copies their loci.

const MAX_MATCHES_SHOWN = 3;

/** @param {HTMLTableSectionElement} body */
function enableSorting(body) {
  const ranked = [...body.rows];
  const headings = document.querySelectorAll("th");
  for (const heading of headings) {
    heading.addEventListener("click", () => {
      const present = heading.getAttribute("aria-sort");
      const isAscending = present
        ? present === "descending"
        : heading.dataset.first === "ascending";
      const sign = isAscending ? 1 : -1;
      const key = (/** @type {HTMLTableRowElement} */ row) =>
        Number(row.cells[heading.cellIndex].dataset.key);
      body.append(...[...ranked].sort((a, b) => sign * (key(a) - key(b))));
      headings.forEach((other) => other.removeAttribute("aria-sort"));
      heading.setAttribute("aria-sort", isAscending ? "ascending" : "descending");
    });
  }
}

/** @param {HTMLTableSectionElement} body */
function enableCopying(body) {
  for (const button of body.querySelectorAll(".copy")) {
    const locus = button.nextElementSibling ?? button;
    button.addEventListener("click", async () => {
      try {
        await navigator.clipboard.writeText(locus.textContent ?? "");
        button.textContent = "Copied";
      } catch {
        // A page served over plain HTTP has no clipboard, so the reader copies the selection.
        getSelection()?.selectAllChildren(locus);
        button.textContent = "Selected";
      }
      setTimeout(() => (button.textContent = "Copy"), 1500);
    });
  }
}

/**
 * Where a row of the table lies, if the view holds its record.
 * @type {(row: HTMLElement, records: Map<number, ViewRecord>) => Place | undefined}
 */
function placeOfRow(row, records) {
  const [id, start, end] = row.dataset.place?.split(" ").map(Number) ?? [];
  const record = records.get(id);
  return record && { record, start, end };
}

/**
 * The texts that the filter searches: the row's own cells, and each of its genes. A cell lists only
 * the first genes of a row, so the others are taken from the view.
 * @type {(row: HTMLTableRowElement, records: Map<number, ViewRecord>) => {own: string, genes: string[]}}
 */
function searchedTexts(row, records) {
  const textsOf = (/** @type {string} */ selector) =>
    [...row.querySelectorAll(selector)].map((it) => it.textContent ?? "");
  const place = row.querySelector(".more") && placeOfRow(row, records);
  const others = place
    ? splitAtOrigin(place, place.record).flatMap((side) => overlapping(place.record.genes, side))
    : [];
  const genes = new Set([
    ...textsOf("li:not(.more)"),
    ...others.map((it) => `${it.name} ${it.product}`),
  ]);
  return {
    own: textsOf(".locus bdi, td:not(:first-child, .locus, .genes)").join("\n"),
    genes: [...genes],
  };
}

/**
 * Says in the row's cell of genes which of them the filter has found.
 * @type {(row: HTMLTableRowElement, genes: string[]) => void}
 */
function showMatches(row, genes) {
  row.querySelector(".matches")?.remove();
  if (genes.length === 0) return;
  const more =
    genes.length > MAX_MATCHES_SHOWN ? [`and ${genes.length - MAX_MATCHES_SHOWN} more`] : [];
  const textContent = [...genes.slice(0, MAX_MATCHES_SHOWN), ...more].join("; ");
  row
    .querySelector(".genes")
    ?.append(Object.assign(document.createElement("small"), { className: "matches", textContent }));
}

/**
 * A row matches if its own cells have all the words, or one of its genes has.
 * @type {(body: HTMLTableSectionElement, records: Map<number, ViewRecord>) => void}
 */
function enableFiltering(body, records) {
  const text = element("filter-text", HTMLInputElement);
  const classes = document.querySelector("#filters select");
  /** @type {Map<HTMLTableRowElement, {own: string, genes: string[]}> | undefined} */
  let texts;
  const filters = element("filters", HTMLElement);
  filters.hidden = false;
  filters.addEventListener("input", () => {
    texts ??= new Map([...body.rows].map((row) => [row, searchedTexts(row, records)]));
    const words = text.value.toLowerCase().split(/\s+/).filter(Boolean);
    const hasWords = (/** @type {string} */ searched) =>
      words.every((word) => searched.toLowerCase().includes(word));
    const wantedClass = classes instanceof HTMLSelectElement ? classes.value : "";
    let count = 0;
    for (const [row, { own, genes }] of texts) {
      const matches = words.length > 0 ? genes.filter(hasWords) : [];
      const hasClass = wantedClass === "" || row.dataset.class === wantedClass;
      row.hidden = !(hasClass && (hasWords(own) || matches.length > 0));
      showMatches(row, matches);
      count += Number(!row.hidden);
    }
    const status = `${count} of the ${texts.size} listed ${count === 1 ? "matches" : "match"}.`;
    element("filter-count", HTMLElement).textContent =
      words.length > 0 || wantedClass ? status : "";
  });
}
