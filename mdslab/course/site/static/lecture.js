// Starts a deck, and keeps its keys working after the lecturer has used a figure.
const SETTINGS = {
  width: 1280,
  height: 720,
  margin: 0.01,
  maxScale: 4,
  center: false,
  transition: "none",
  hash: true,
  controls: false,
  slideNumber: "c/t",
  scrollActivationWidth: null, // a narrow window shows the same slides, smaller
  pdfSeparateFragments: false,
  pdfMaxPagesPerSlide: 1,
};
const coloured = (name) => [`\\class{${name}}{#1}`, 1];

// MathJax reads this when it loads. The slides start once their formulas have a size.
window.MathJax = {
  tex: { macros: { blue: coloured("blue"), red: coloured("red"), green: coloured("green") } },
  options: { enableMenu: false },
  svg: { scale: 0.97 },
  startup: {
    async pageReady() {
      await window.MathJax.startup.defaultPageReady();
      styleFormulasInNotes();
      await window.Reveal.initialize({ ...SETTINGS, plugins: [window.RevealNotes] });
    },
  },
};

// The speaker's window gets only the HTML of the notes. Without MathJax's styles it would show
// each formula twice: as drawn, and as written for a screen reader.
function styleFormulasInNotes() {
  const { textContent } = document.getElementById("MJX-SVG-styles");
  for (const notes of document.querySelectorAll(".notes:has(mjx-container)"))
    notes.append(Object.assign(document.createElement("style"), { textContent }));
}

function releaseFocus() {
  document.activeElement?.blur();
}

// A clicker sends Page Down. A focused slider or menu would take that key for itself.
window.addEventListener(
  "keydown",
  (event) => {
    const turn = { PageDown: "next", PageUp: "prev" }[event.key];
    if (!turn || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    event.stopPropagation();
    releaseFocus();
    window.Reveal[turn]();
  },
  { capture: true },
);

// Some clickers send arrows. So a control keeps the keys only if it was reached by the keyboard.
let byPointer = false;
for (const type of ["pointerdown", "keydown"]) {
  const note = () => {
    byPointer = type === "pointerdown";
  };
  window.addEventListener(type, note, { capture: true });
}
for (const type of ["pointerup", "click", "change"]) {
  const release = (event) => {
    const opensMenu = type !== "change" && event.composedPath()[0].closest?.("select");
    if (byPointer && !opensMenu) setTimeout(releaseFocus);
  };
  window.addEventListener(type, release, { capture: true });
}
