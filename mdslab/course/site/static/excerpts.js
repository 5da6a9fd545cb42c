// Sphinx's search fetches each page that it quotes from, which a browser forbids on file://.
// So on the search page, fetch answers from bodies.js. A quotation must not give a solution away.
window.fetch = async (url) => {
  const page = document.createElement("template");
  page.innerHTML = window.PAGE_BODIES[String(url).replace(/^\.\//, "")] ?? "";
  for (const part of page.content.querySelectorAll(
    "details, pre, .hands-on, .written, .route, .own-page, .notebook-link",
  ))
    part.remove();
  for (const formula of page.content.querySelectorAll(".math")) formula.replaceWith("…");
  return new Response(`<div role="main">${page.innerHTML}</div>`);
};
