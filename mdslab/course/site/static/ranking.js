// A search for a term of the glossary shows its definition first. Scorer and Search are Sphinx's.
document.addEventListener("DOMContentLoaded", () => {
  window.Scorer.score = ([page, , anchor, , score]) =>
    page.endsWith("_glossary") && anchor ? score + 30 : score;

  // A keyboard has neither the apostrophe nor the dash of a typeset heading.
  // biome-ignore lint/correctness/noUndeclaredVariables: searchtools.js declares it
  const titles = Search._index.alltitles;
  for (const [title, places] of Object.entries(titles)) {
    const apostrophe = title.replaceAll("’", "'");
    for (const typed of [apostrophe, apostrophe.replaceAll("–", "-")]) titles[typed] ??= places;
  }
});
