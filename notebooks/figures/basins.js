// Chapter 8. Carry a city into another basin, collect the minima, and find the certified one.

import { add, disc, fill, segment, set } from "mdslab/drawing/elements.js";
import { DraggedMap, reachOf, scrambled } from "mdslab/drawing/map.js";
import { fixed } from "mdslab/drawing/numbers.js";
import { centered } from "mdslab/maths/matrices.js";
import { procrustes } from "mdslab/maths/procrustes.js";
import { Problem } from "mdslab/maths/smacof.js";

const SAME_STRESS = 1e-7;
const isCertified = ({ lambda }) => lambda < 1 + 1e-5;

export function basins(frame, { names, delta, x: start, tree }) {
  const problem = new Problem(delta);
  const reach = reachOf(start, 1.25);
  let x;
  let minima; // those found so far, best first
  let drawn = ""; // what the small maps show, so that a drag does not draw them again
  let current; // the one in which the map rests, or null

  frame.invite("Carry a city somewhere else, and let go. SMACOF rolls down to a minimum.");
  const showStress = frame.readout("stress");
  const showLambda = frame.readout("λ, top eigenvalue of V⁺B(X)");
  const showCount = frame.readout("minima found");
  const map = new DraggedMap(frame, names, {
    reach,
    invited: names.indexOf("Helsinki"),
    grab: leave,
    move: (k, point) => (x = x.with(k, point)),
    release: descend,
  });
  const box = frame.box("minima");
  add(box, "p", {
    text: "Minima so far, best first. Click one to go back.",
  });
  const list = add(box, "div");
  list.addEventListener("click", (event) => {
    const chosen = minima[[...list.children].indexOf(event.target.closest("button"))];
    if (!chosen) return;
    leave();
    [x, current] = [chosen.x, chosen];
    frame.redraw();
  });
  frame.button("Random start", () => {
    leave();
    x = scrambled(x, reach);
    descend();
  });

  function leave() {
    frame.clock.stop();
    frame.say("");
    frame.untouched = false;
    current = null;
  }

  function descend() {
    frame.clock.run(() => {
      const y = x;
      x = centered(problem.guttman(y));
      if (problem.gained(y, x, 1e-14)) return true;
      arrive();
      const news = current.count > 1 ? "You have been here before." : "A new minimum.";
      const verdict = isCertified(current)
        ? "λ = 1, so no map in any dimension is better."
        : "λ > 1, so it has no certificate.";
      frame.say(`${news} ${verdict}`);
      return false;
    }, 20);
  }

  function arrive() {
    const stress = problem.stress(x);
    current = minima.find((known) => Math.abs(known.stress - stress) < SAME_STRESS);
    if (!current) {
      current = { x, stress, lambda: problem.largestEigenvalue(x), count: 0 };
      minima = [...minima, current].sort((a, b) => a.stress - b.stress);
    }
    current.count += 1;
  }

  function addCard() {
    const card = add(list, "button", { type: "button" });
    const svg = add(card, "svg", { viewBox: "-66 -50 132 100", "aria-hidden": true });
    add(svg, "g", { class: "rule" });
    add(svg, "g", { class: "dots" });
    add(card, "b");
    add(card, "span");
  }

  /** A small map, turned to lie like the first. Its lines join cities that are near by road. */
  function drawCard(card, minimum) {
    const [svg, stress, verdict] = card.children;
    const upright = procrustes(minimum.x, start)(minimum.x);
    const scale =
      46 / Math.max(...upright.map(([a, b]) => Math.max(Math.abs(a) / 1.35, Math.abs(b))));
    const spots = upright.map(([across, up]) => [scale * across, -scale * up]);
    fill(
      svg.firstChild,
      "line",
      tree.map(([i, j]) => segment(spots[i], spots[j])),
    );
    fill(
      svg.lastChild,
      "circle",
      spots.map((spot) => disc(spot, 2.6)),
    );
    set(stress, { text: fixed(minimum.stress, 5) });
    const certified = isCertified(minimum);
    set(verdict, { text: certified ? "✓ certified" : `λ = ${fixed(minimum.lambda, 3)}` });
    set(card, { class: certified ? "certified" : null, "aria-current": minimum === current });
  }

  function drawMinima() {
    const state = String([minima.map(({ stress }) => stress), minima.indexOf(current)]);
    if (state === drawn) return;
    drawn = state;
    while (list.children.length > minima.length) list.lastChild.remove();
    while (list.children.length < minima.length) addCard();
    for (const [k, minimum] of minima.entries()) drawCard(list.children[k], minimum);
  }

  function draw() {
    map.begin(x);
    map.drawSprings(problem, x);
    map.drawPoints(x);
    drawMinima();
    showStress(fixed(problem.stress(x), 5));
    showLambda(fixed(problem.largestEigenvalue(x), 3));
    showCount(minima.length);
  }

  function reset() {
    [x, minima] = [start, []];
    arrive();
  }

  return { draw, reset };
}
