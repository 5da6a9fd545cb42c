// Chapter 8. Carry a city into another basin, collect the minima, and find the certified one.

import { add, fill } from "mdslab/drawing/elements.js";
import { DraggedMap, reachOf, scrambled } from "mdslab/drawing/map.js";
import { fixed } from "mdslab/drawing/numbers.js";
import { centered } from "mdslab/maths/matrices.js";
import { Problem } from "mdslab/maths/smacof.js";

const SAME_STRESS = 1e-7;
const isCertified = ({ lambda }) => lambda < 1 + 1e-5;

export function basins(frame, { names, delta, x: start }) {
  const problem = new Problem(delta);
  const reach = reachOf(start, 1.25);
  let x;
  let minima; // those found so far, best first
  let current; // the one in which the map rests, or null

  frame.invite("Carry a city somewhere else, and let go. SMACOF rolls down to a minimum.");
  const showStress = frame.readout("stress");
  const showLambda = frame.readout("eigenvalue λ");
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
    text: "Minima so far, best first, with the largest eigenvalue λ of V⁺B(X). Click one to go back.",
  });
  const list = add(box, "div");
  list.addEventListener("click", (event) => {
    const chosen = minima[[...list.children].indexOf(event.target)];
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

  function entry(minimum) {
    const { stress, lambda, count } = minimum;
    const verdict = isCertified(minimum) ? "✓ certified" : "not certified";
    return {
      type: "button",
      class: isCertified(minimum) ? "certified" : null,
      "aria-current": minimum === current,
      text: `${fixed(stress, 5)} · λ = ${fixed(lambda, 3)} · ${verdict} · ${count}×`,
    };
  }

  function draw() {
    map.begin(x);
    map.drawSprings(problem, x);
    map.drawPoints(x);
    fill(list, "button", minima.map(entry));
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
