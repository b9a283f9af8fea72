// Sorts and filters the table of rows, and copies their loci.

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
 * The text that the filter searches. A cell lists only the first genes of a row, so the others are
 * taken from the view.
 * @type {(row: HTMLTableRowElement, records: Map<number, ViewRecord>) => string}
 */
function searchedText(row, records) {
  const place = row.querySelector(".more") && placeOfRow(row, records);
  const genes = place
    ? splitAtOrigin(place, place.record).flatMap((side) => overlapping(place.record.genes, side))
    : [];
  const shown = row.querySelectorAll(
    ".locus bdi, td:not(:first-child, .locus, .genes), li:not(.more)",
  );
  const texts = [
    ...[...shown].map((it) => it.textContent),
    ...genes.map((it) => `${it.name} ${it.product}`),
  ];
  return texts.join("\n").toLowerCase();
}

/** @type {(body: HTMLTableSectionElement, records: Map<number, ViewRecord>) => void} */
function enableFiltering(body, records) {
  const text = element("filter-text", HTMLInputElement);
  const classes = document.querySelector("#filters select");
  /** @type {Map<HTMLTableRowElement, string> | undefined} */
  let texts;
  const filters = element("filters", HTMLElement);
  filters.hidden = false;
  filters.addEventListener("input", () => {
    texts ??= new Map([...body.rows].map((row) => [row, searchedText(row, records)]));
    const wanted = text.value.trim().toLowerCase();
    const wantedClass = classes instanceof HTMLSelectElement ? classes.value : "";
    let count = 0;
    for (const [row, searched] of texts) {
      row.hidden =
        !searched.includes(wanted) || (wantedClass !== "" && row.dataset.class !== wantedClass);
      count += Number(!row.hidden);
    }
    const status = `${count} of the ${texts.size} listed ${count === 1 ? "matches" : "match"}.`;
    element("filter-count", HTMLElement).textContent = wanted || wantedClass ? status : "";
  });
}
