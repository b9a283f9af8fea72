
// Sorts the table by the column whose heading is clicked, and copies loci.
const body = document.querySelector("#top-rows tbody");
const ranked = [...(body?.rows ?? [])];
const headings = document.querySelectorAll("th");

function sortBy(heading) {
  const opposite = { ascending: "descending", descending: "ascending" };
  const order = opposite[heading.getAttribute("aria-sort")] ?? heading.dataset.first ?? "descending";
  const sign = order === "ascending" ? 1 : -1;
  const key = (row) => Number(row.cells[heading.cellIndex].dataset.key);
  body.append(...[...ranked].sort((a, b) => sign * (key(a) - key(b))));
  headings.forEach((other) => other.removeAttribute("aria-sort"));
  heading.setAttribute("aria-sort", order);
}

async function copy(button) {
  const locus = button.nextElementSibling;
  try {
    await navigator.clipboard.writeText(locus.textContent);
    button.textContent = "Copied";
  } catch {
    // A page served over plain HTTP has no clipboard, so the reader copies the selection.
    getSelection().selectAllChildren(locus);
    button.textContent = "Selected";
  }
  setTimeout(() => (button.textContent = "Copy"), 1500);
}

headings.forEach((heading) => heading.addEventListener("click", () => sortBy(heading)));
body?.addEventListener("click", ({ target }) => target.matches(".copy") && copy(target));
