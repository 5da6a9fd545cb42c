// What a phone needs. A formula shrinks as far as it can be read; beyond that it scrolls
// in its own box, and such a box must be within reach of the keyboard.
const SMALLEST_FORMULA = 0.7;

function markScrollingBoxes() {
  for (const box of document.querySelectorAll(
    ".result, div.math, .pst-scrollable-table-container",
  )) {
    if (box.scrollWidth > box.clientWidth) box.tabIndex = 0;
    else box.removeAttribute("tabindex");
  }
}

window.addEventListener("load", async () => {
  await window.MathJax?.startup?.promise;
  for (const formula of document.querySelectorAll("div.math mjx-container > svg")) {
    formula.style.minWidth = `calc(${SMALLEST_FORMULA} * ${formula.getAttribute("width")})`;
  }
  if (matchMedia("(max-width: 700px)").matches) stackWideTables();
  new ResizeObserver(markScrollingBoxes).observe(document.body);
});

// The theme shows the contents in a dialog, which would stay over the section that was chosen.
document.addEventListener("click", ({ target }) =>
  target.closest('a[href^="#"]')?.closest("dialog")?.close(),
);

/** A table that is wider than the screen would be cut in the middle of a number. */
function stackWideTables() {
  for (const table of document.querySelectorAll(".bd-article table.table:not(.stacked)")) {
    if (!table.tHead || table.offsetWidth <= table.parentElement.clientWidth + 1) continue;
    table.classList.add("stacked");
    for (const cell of table.querySelectorAll("tbody td")) {
      const heading = table.tHead.rows[0].cells[cell.cellIndex];
      if (!heading.textContent.trim() || !cell.textContent.trim()) continue;
      const label = Object.assign(document.createElement("span"), { className: "cell-label" });
      label.append(...heading.cloneNode(true).querySelector("p").childNodes, ":");
      cell.prepend(label);
    }
  }
}
