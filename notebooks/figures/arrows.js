// Chapter 6. The rows of C are two arrows, and they span the whole Morse map X = ZC.

import { disc, polyline, segment } from "mdslab/drawing/elements.js";
import { Handles } from "mdslab/drawing/handles.js";
import { Labels } from "mdslab/drawing/labels.js";
import { clamp, fixed } from "mdslab/drawing/numbers.js";
import { distances } from "mdslab/maths/classical.js";
import { dot, minus, norm, plus, product, shifted, times } from "mdslab/maths/matrices.js";
import { turned } from "mdslab/maths/procrustes.js";
import { Problem } from "mdslab/maths/smacof.js";

const COVARIATES = ["beep", "dash"];
const HUB = [0, -115]; // where the arrows start. A shift of the map changes no distance.

export function arrows(frame, { names, delta, z, c: start, hub }) {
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

  frame.invite(
    "Drag the tip of an arrow. Each is a row of C: the move for one more beep, or dash.",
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
    },
    move(k, point) {
      c = c.with(k, minus(point, HUB));
      best = Math.min(best, problem.stress1(product(z, c)));
    },
  });
  const chart = frame.panel("Distance against dissimilarity, for every pair", "chart");
  frame.button("Step and project", () => {
    frame.clock.stop();
    step();
  });
  frame.button("Let it finish", () => frame.clock.run(step, 5));

  const ends = () => shifted(c, HUB);

  function step() {
    const y = product(z, c);
    c = problem.coefficients(z, problem.guttman(y));
    frame.untouched = false;
    const gained = problem.gained(y, product(z, c));
    frame.say(gained ? "" : "At rest: the projection gives back the same two arrows.");
    return gained;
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
    panel.asMap([170, 150], points);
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
    const shafts = c.map((row) => plus(HUB, times(row, 0.5))); // for the labels to keep off
    labels.draw(
      [...ends(), ...points, ...shafts],
      ["", "", ...named.map((i) => names[i])],
      handles,
    );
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
    drawLattice(shifted(x, minus(HUB, x[hub])));
    drawShepard(x);
    const cosine = clamp(dot(...c) / (norm(c[0]) * norm(c[1])), -1, 1);
    showStress(fixed(problem.stress1(x), 3));
    showBest(fixed(best, 3));
    showLengths(c.map((row) => fixed(norm(row))).join(", "));
    showAngle(`${fixed((Math.acos(cosine) * 180) / Math.PI)}°`);
  }

  return { draw, reset: () => ([c, best] = [start, problem.stress1(product(z, start))]) };
}
