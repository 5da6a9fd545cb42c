// What a phone needs. A formula shrinks as far as it can be read; beyond that it scrolls
// in its own box, as a table does, and such a box must be within reach of the keyboard.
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
  new ResizeObserver(markScrollingBoxes).observe(document.body);
});

// The theme shows the contents in a dialog, which would stay over the section that was chosen.
document.addEventListener("click", ({ target }) =>
  target.closest('a[href^="#"]')?.closest("dialog")?.close(),
);
