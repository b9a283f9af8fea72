// Starts the view and the table, and links the rows and the overview to the view.

/**
 * Makes a click on `area` call `go`, and adds to `holder` a button that does the same.
 * @type {(area: HTMLElement, holder: Element | null, go: () => void) => void}
 */
function addLink(area, holder, go) {
  holder?.prepend(
    Object.assign(document.createElement("button"), { className: "show", textContent: "Show" }),
  );
  area.classList.add("linked");
  area.addEventListener("click", ({ target }) => {
    if (target instanceof Element && !target.closest(".copy, td details")) go();
  });
}

function start() {
  const records = readRecords();
  const body = document.querySelector("#top-rows tbody");
  if (body instanceof HTMLTableSectionElement) {
    enableSorting(body);
    enableCopying(body);
    enableFiltering(body, records);
  }
  if (records.size === 0) return;

  const view = new View([...records.values()]);
  for (const row of document.querySelectorAll("tr")) {
    const place = placeOfRow(row, records);
    if (place) addLink(row, row.querySelector(".locus"), () => view.goToRow(place));
  }
  for (const plot of document.querySelectorAll("figure")) {
    const record = records.get(Number(plot.dataset.record));
    if (record)
      addLink(plot, plot.querySelector("figcaption"), () =>
        view.goTo({ record, start: record.start, end: record.end }),
      );
  }
}

start();
