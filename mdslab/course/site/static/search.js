// Sphinx's search finds whole pages. This finds sections and exercises, from the text in bodies.js,
// and leaves to Sphinx the form, the word stems, the package's names and the list of results.
/* global Search, Stemmer */
const SCORES = {
  asTyped: 30,
  wholeTitle: 60,
  inTitle: 30,
  glossary: 40,
  defined: 15,
  mostMentions: 10,
};
const UNITS = "section, .exercise[id]";
const NOT_TEXT =
  ".headerlink, .hands-on, .written, .practice, .own-page, .chapter-top, .closing, .onward";
const LISTS_OF_LINKS = ["index", "routes", "gallery"];

const stems = new Map();
function stemsOf(text) {
  const plain = text.toLowerCase().replaceAll(/['’]s\b/g, "");
  return (plain.match(/[\p{L}\p{N}_]+/gu) ?? []).map((word) => {
    if (!stems.has(word)) stems.set(word, new Stemmer().stemWord(word));
    return stems.get(word);
  });
}

function without(element, selector) {
  const copy = element.cloneNode(true);
  for (const part of copy.querySelectorAll(selector)) part.remove();
  return copy;
}

/** Return the sections and exercises of a page, each without those that lie within it. */
function unitsOf(page, html) {
  const template = Object.assign(document.createElement("template"), { innerHTML: html });
  const body = without(template.content, NOT_TEXT);
  for (const formula of body.querySelectorAll(".math")) formula.replaceWith("…");
  const chapter = body.querySelector("h1").textContent;
  return [...body.querySelectorAll(UNITS)].map((unit) => {
    const own = without(unit, UNITS);
    const heading = own.querySelector("h1, h2, h3, h4, .admonition-title");
    heading.remove();
    const title = heading.textContent;
    const label = title === chapter ? title : `${chapter} › ${title}`;
    return { page, id: unit.id, title, label, own };
  });
}

function scoreOf(unit, terms, query) {
  const hasAll = (words) => terms.every((term) => words.includes(term));
  const title = stemsOf(unit.title);
  const words = stemsOf(without(unit.own, ".off-complete").textContent);
  if (!hasAll([...title, ...words])) return 0;
  let score = Math.min(words.filter((word) => terms.includes(word)).length, SCORES.mostMentions);
  if (hasAll(title)) {
    score += title.join() === stemsOf(query).join() ? SCORES.wholeTitle : SCORES.inTitle;
    // "Majorizer" and "Majorization" have one stem.
    if (unit.title.toLowerCase() === query.trim().toLowerCase()) score += SCORES.asTyped;
    if (unit.page.endsWith("_glossary")) score += SCORES.glossary;
  }
  // A chapter sets a term in bold where it defines it.
  const bold = [...unit.own.querySelectorAll("strong")];
  return bold.some((term) => hasAll(stemsOf(term.textContent))) ? score + SCORES.defined : score;
}

/** Return the section's anchor, or that of a passage if the reader's route hides the words. */
function anchorOf(unit, terms) {
  const hidden = `.off-${document.documentElement.dataset.route}`;
  const mentions = (text) => stemsOf(text).some((word) => terms.includes(word));
  if (mentions(`${unit.title} ${without(unit.own, hidden).textContent}`)) return unit.id;
  const passages = [...unit.own.querySelectorAll(`.passage${hidden}`)];
  return (passages.find((passage) => mentions(passage.textContent)) ?? unit).id;
}

const quotations = new Map();
let units = null;
const findPages = Search._performSearch;

Search._performSearch = (query, searchTerms, ...rest) => {
  units ??= Object.entries(window.PAGE_BODIES)
    .filter(([page]) => !page.startsWith("api") && !LISTS_OF_LINKS.includes(page))
    .flatMap(([page, html]) => unitsOf(page, html));
  const terms = stemsOf(query).filter((stem) => searchTerms.has(stem));
  const hits = findPages(query, searchTerms, ...rest).filter(([page]) => page.startsWith("api"));
  for (const unit of terms.length ? units.toReversed() : []) {
    const score = scoreOf(unit, terms, query);
    if (!score) continue;
    const anchor = `#${anchorOf(unit, terms)}`;
    // A quotation must not give a solution away.
    const prose = without(unit.own, "details, pre, .off-complete").textContent;
    quotations.set(`${unit.page}.html${anchor}`, prose);
    hits.push([unit.page, unit.label, anchor, null, score, "", "text"]);
  }
  return hits.sort((a, b) => a[4] - b[4]); // Sphinx lists the last first
};

// Sphinx fetches each page that it quotes from, which a browser forbids on file://.
window.fetch = async (url) => new Response(String(url).replace(/^\.\//, ""));
// Sphinx fails on an empty quotation, so a result without one gets a space.
Search.htmlToText = (page, anchor) => quotations.get(page + anchor) || " ";
