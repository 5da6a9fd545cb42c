// Chapter 6. The rows of C are two arrows, and they span the whole Morse map X = ZC.

import { disc, polyline, segment, set } from "mdslab/drawing/elements.js";
import { Handles } from "mdslab/drawing/handles.js";
import { Labels } from "mdslab/drawing/labels.js";
import { clamp, fixed } from "mdslab/drawing/numbers.js";
import { distances } from "mdslab/maths/classical.js";
import { dot, minus, norm, plus, product, shifted, times } from "mdslab/maths/matrices.js";
import { turned } from "mdslab/maths/procrustes.js";
import { Problem } from "mdslab/maths/smacof.js";

const COVARIATES = ["beep", "dash"];
const HUB = [0, -115]; // where the arrows start. A shift of the map changes no distance.

export function arrows(frame, { names, sharers, delta, z, c: start, hub }) {
  const problem = new Problem(delta);
  const named = [...names.keys()].filter((i) => names[i]);
  // For each covariate, the pairs of points that differ by one of it and in nothing else.
  const neighbours = [
    [1, 0],
    [0, 1],
  ].map((unit) =>
    named
      .flatMap((i) => named.map((j) => [i, j]))
      .filter(([i, j]) => norm(minus(minus(z[j], z[i]), unit)) < 1e-3),
  );
  let c, best;
  let free; // the Guttman transform X̄ of the latest step that was asked for singly, or null
  let projected; // whether X̄ has been projected yet
  let pointed = null; // the signal under the pointer

  frame.invite(
    "Drag the tip of an arrow: it is a row of C. Point at a black dot to see all its signals.",
  );
  const showStress = frame.readout("Stress-1");
  const showBest = frame.readout("your best");
  const showLengths = frame.readout("lengths: beep, dash");
  const showAngle = frame.readout("angle");
  const panel = frame.panel("The lattice of Morse signals", "map");
  const labels = new Labels(panel);
  const tips = COVARIATES.map((name) => `one more ${name}`);
  const handles = new Handles(panel, tips, {
    invited: 0,
    grab() {
      frame.clock.stop();
      frame.say("");
      free = null;
    },
    move(k, point) {
      c = c.with(k, minus(point, HUB));
      best = Math.min(best, problem.stress1(product(z, c)));
    },
  });
  const chart = frame.panel("Distance against dissimilarity, for every pair", "chart");
  frame.button("Step", () => {
    frame.clock.stop();
    frame.untouched = false;
    [free, projected] = [problem.guttman(product(z, c)), false];
    const stress = fixed(problem.stress1(free), 3);
    frame.say(`The Guttman step moves the signals off the lattice (rings), to Stress-1 ${stress}.`);
  });
  const project = frame.button("Project", () => {
    [c, projected] = [problem.coefficients(z, free), true];
    frame.say("The projection (green) moves the rings to the nearest lattice.");
  });
  frame.button("Let it finish", () => {
    free = null;
    frame.clock.run(step, 5);
  });

  for (const type of ["pointermove", "pointerdown", "pointerleave"]) {
    panel.svg.addEventListener(type, pointAt);
  }

  /** Shift a centered map as the lattice is shifted, so that the arrows start at HUB. */
  const placed = (x) => shifted(x, minus(HUB, product([z[hub]], c)[0]));
  const ends = () => shifted(c, HUB);

  function step() {
    const y = product(z, c);
    c = problem.coefficients(z, problem.guttman(y));
    frame.untouched = false;
    const gained = problem.gained(y, product(z, c));
    frame.say(gained ? "" : "At rest: the projection gives back the same two arrows.");
    return gained;
  }

  function pointAt(event) {
    const spot = panel.spotOf(event);
    const x = placed(product(z, c));
    const near = named.find((i) => norm(minus(panel.at(x[i]), spot)) < 12) ?? null;
    if (near === pointed || handles.held !== null) return;
    pointed = near;
    frame.redraw();
  }

  function arrow(tail, tip) {
    const [from, to] = [panel.at(tail), panel.at(tip)];
    const back = times(minus(from, to), 1 / (norm(minus(from, to)) || 1));
    const point = plus(to, times(back, 8)); // clear of the knob
    const barb = (angle) => plus(point, times(turned([back], angle)[0], 10));
    return polyline([from, point]) + polyline([barb(0.5), point, barb(-0.5)]);
  }

  function drawLattice(x) {
    const points = named.map((i) => x[i]);
    const freePoints = free ? placed(free) : [];
    panel.asMap([170, 150], [...points, ...freePoints]);
    const move = (point, i) => segment(panel.at(point), panel.at(x[i]));
    panel.draw("moves", "line", freePoints.map(move));
    set(panel.layer("moves"), { class: projected ? "moves projected" : "moves" });
    panel.draw(
      "rings",
      "circle",
      freePoints.map((point) => disc(panel.at(point), 3.5)),
    );
    for (const [k, name] of COVARIATES.entries()) {
      const lines = neighbours[k].map(([i, j]) => segment(panel.at(x[i]), panel.at(x[j])));
      panel.draw(`lattice ${name}`, "line", lines);
    }
    panel.draw(
      "dots",
      "circle",
      points.map((point) => disc(panel.at(point), 3.5)),
    );
    panel.draw(
      "arrow",
      "path",
      COVARIATES.map((name, k) => ({ d: arrow(x[hub], ends()[k]), class: name })),
    );
    const key = (text, k) => ({ x: 10, y: 16 + 19 * k, text: `→ ${text}`, class: COVARIATES[k] });
    panel.draw("key", "text", tips.map(key));
    const text = pointed === null ? "" : sharers[pointed];
    panel.draw("names", "text", [{ x: 10, y: panel.height - 14, text }]);
    const label = (i) => (free ? names[i][0] : names[i]); // the rings need the room of the codes
    const shafts = c.map((row) => plus(HUB, times(row, 0.5))); // for the labels to keep off
    labels.draw([...ends(), ...points, ...shafts], ["", "", ...named.map(label)], handles);
    handles.draw(ends());
  }

  function drawShepard(x) {
    const d = distances(x);
    const widest = Math.max(...delta.flat());
    chart.asChart(
      { name: "dissimilarity δ", end: 1.05 * widest },
      { name: "distance d", end: Math.max(2.2 * widest, ...d.flat()) },
    );
    const specks = problem.pairs.map(([i, j]) => `M${chart.at([delta[i][j], d[i][j]])}h0`);
    chart.draw("specks", "path", [{ d: specks.join("") }]);
    const [from, to] = [chart.at([0, 0]), chart.at([widest, widest])];
    chart.draw("curve", "line", [segment(from, to)]);
    chart.draw("key", "text", [{ x: 58, y: 42, text: "— d = δ", class: "ideal" }]);
  }

  function draw() {
    const x = product(z, c);
    drawLattice(placed(x));
    drawShepard(x);
    const cosine = clamp(dot(...c) / (norm(c[0]) * norm(c[1])), -1, 1);
    showStress(fixed(problem.stress1(x), 3));
    showBest(fixed(best, 3));
    showLengths(c.map((row) => fixed(norm(row))).join(", "));
    project.disabled = !free || projected;
    showAngle(`${fixed((Math.acos(cosine) * 180) / Math.PI)}°`);
  }

  function reset() {
    [c, free] = [start, null];
    best = problem.stress1(product(z, start));
  }

  return { draw, reset };
}
