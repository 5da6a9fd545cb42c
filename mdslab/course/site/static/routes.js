// The reader's route, which localStorage keeps as "mdslab-route". <html data-route> names it, and
// <html data-shown> names the edition on show: a longer one, if a link led off the route.
{
  const ROUTES = ["short", "standard", "complete"];
  const RELEASED_NAMES = { 3: "short", 12: "standard", everything: "complete" };
  const root = document.documentElement.dataset;

  const chosenRoute = () => {
    const word = new URLSearchParams(location.search).get("route");
    const asked = ROUTES.find((route) => [word, RELEASED_NAMES[word]].includes(route));
    try {
      if (asked) localStorage.setItem("mdslab-route", asked);
      const kept = localStorage.getItem("mdslab-route");
      return ROUTES.includes(kept) ? kept : "complete";
    } catch {
      return asked ?? "complete"; // storage was refused, and the links between chapters carry it
    }
  };

  /** Return the reader's route, or else the shortest that has the page at an address. */
  const routeFor = (address) => {
    const name = new URL(address).pathname.split("/").pop().replace(".html", "");
    const shortest = ROUTES.indexOf(window.SHORTEST_ROUTES?.[name]);
    return ROUTES[Math.max(shortest, ROUTES.indexOf(root.route))];
  };

  const placeOf = (hash) => document.getElementById(decodeURIComponent(hash.slice(1)));

  window.isLeftOut = (element) => element.closest(`.off-${root.shown}`) !== null;

  const cutListOfChapters = () => {
    for (const list of document.querySelectorAll(".bd-sidenav")) {
      for (const item of list.children) {
        const isHere = item.matches(".current");
        item.hidden = !isHere && routeFor(item.querySelector("a").href) !== root.route;
      }
      const caption = list.previousElementSibling;
      if (caption?.matches(".caption")) caption.hidden = !list.querySelector("li:not([hidden])");
    }
  };

  const markEdition = () => {
    for (const link of document.querySelectorAll(".toc-entry > a")) {
      const place = placeOf(link.hash);
      link.parentElement.hidden = place !== null && window.isLeftOut(place);
      link.hidden = place?.matches(`.heading-off-${root.shown}`) ?? false;
    }
    for (const link of document.querySelectorAll(".route-switch a"))
      link.ariaCurrent = link.dataset.route === root.shown ? "true" : null;
  };

  const explain = (what, place) => {
    const note = document.querySelector(".route-note") ?? document.createElement("p");
    note.className = "route-note";
    note.textContent = `This ${what} is not in the ${root.route} course. `;
    note.append(`You are reading the ${root.shown} chapter.`);
    place.after(note);
  };

  const showLinkedPlace = () => {
    const place = placeOf(location.hash);
    if (!place || !window.isLeftOut(place)) return;
    const order = [...ROUTES.slice(ROUTES.indexOf(root.shown)), ...ROUTES];
    root.shown = order.find((route) => !place.closest(`.off-${route}`));
    markEdition();
    explain("part", place.querySelector("h2, h3, .admonition-title") ?? place);
    place.scrollIntoView({ behavior: "instant" });
  };

  root.route = chosenRoute();
  root.shown = routeFor(location.href);
  window.addEventListener("hashchange", showLinkedPlace);
  document.addEventListener("DOMContentLoaded", () => {
    const top = document.querySelector(".chapter-top");
    if (top && root.shown !== root.route) explain("chapter", top);
    cutListOfChapters();
    markEdition();
    showLinkedPlace();
  });
}
