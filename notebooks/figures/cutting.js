// Chapter 5. Cut or stiffen springs, and pull: the map flexes, flips or falls apart.

import { Cells, drawAtlas } from "mdslab/drawing/cells.js";
import { segment, set } from "mdslab/drawing/elements.js";
import { DraggedMap } from "mdslab/drawing/map.js";
import { clamp, fixed, inMiles } from "mdslab/drawing/numbers.js";
import { dot, matrix, minus, norm, pairs, rootMeanSquare, times } from "mdslab/maths/matrices.js";
import { pulled, slid, stirred, towed, unturned } from "mdslab/maths/pulling.js";
import { Problem } from "mdslab/maths/smacof.js";

const TOOLS = { Cut: 0, Stiffen: 10 }; // the weight that each gives

export function cutting(frame, { names, delta: miles, weights, x: start, fullTint, wrong }) {
  let x, problem, tool;
  let delta; // the miles, perhaps with the wrong entry
  let changedPair; // the pair that was last cut, stiffened or given a wrong entry
  let pointed = null; // the spring under the pointer

  frame.invite(
    "Click a spring or its cell to cut it, and pull a city. A dotted cell shows the miles on the map.",
  );
  const showCutError = frame.readout("error on the cut pairs");
  const showError = frame.readout("error on the springs");
  const showSprings = frame.readout("springs");
  const showPieces = frame.readout("pieces");
  const map = new DraggedMap(frame, names, {
    reach: [1500, 1150],
    unit: "miles",
    invited: names.indexOf("Seattle"),
    move(k, point) {
      x = pieceCount() > 1 ? x.with(k, point) : slid(x, k, point);
      settle();
    },
    release: settle,
  });
  const table = new Cells(frame.panel("The table of miles", "table"), useTool);
  const buttons = Object.keys(TOOLS).map((name) => frame.button(name, () => (tool = name)));
  const spoil = frame.button("Add a wrong entry", toggleWrongEntry);
  const listen = (type, action) =>
    map.panel.svg.addEventListener(type, (event) => {
      action(springUnder(event));
      frame.redraw();
    });
  listen("pointermove", (spring) => (pointed = spring));
  listen("pointerleave", () => (pointed = null));
  listen("click", (spring) => spring && useTool(spring));

  const pieceCount = () => new Set(problem.piece).size;

  /** Where springs cross or run side by side, the nearest is meant. */
  function springUnder(event) {
    if (!map.panel.layer("targets").contains(event.target)) return null;
    const spot = map.panel.spotOf(event);
    const gaps = problem.pairs.map((pair) => {
      const [from, to] = pair.map((k) => map.panel.at(x[k]));
      const [along, arm] = [minus(to, from), minus(spot, from)];
      return norm(minus(arm, times(along, clamp(dot(arm, along) / dot(along, along) || 0, 0, 1))));
    });
    return problem.pairs[gaps.indexOf(Math.min(...gaps))];
  }

  /** Give a pair the tool's weight or, if it has that already, an ordinary spring again. */
  function useTool([i, j]) {
    const changed = matrix(names.length, (k, l) => problem.weights[k][l]);
    changed[i][j] = changed[j][i] = changed[i][j] === TOOLS[tool] ? 1 : TOOLS[tool];
    problem = new Problem(delta, changed);
    [pointed, changedPair] = [null, [i, j]];
    settle();
  }

  /** True miles fit so well that a weight hardly matters. With one wrong entry, it does. */
  function toggleWrongEntry() {
    const entry = (i, j) =>
      wrong.pair.includes(i) && wrong.pair.includes(j) && i !== j ? wrong.miles : miles[i][j];
    delta = delta === miles ? matrix(names.length, entry) : miles;
    problem = new Problem(delta, problem.weights);
    changedPair = wrong.pair;
    settle();
  }

  function kindOf([i, j]) {
    const weight = problem.weights[i][j];
    return weight === TOOLS.Cut ? "cut" : weight === TOOLS.Stiffen ? "stiff" : "spring";
  }

  function comment(errors) {
    if (pieceCount() > 1) return "The map is in pieces. Nothing says where one lies from another.";
    if (!changedPair) return "";
    const [i, j] = changedPair;
    const lengths = `${fixed(delta[i][j])} miles in the table, ${fixed(delta[i][j] + errors[i][j])} on the map`;
    return `${names[i]}–${names[j]} has weight ${problem.weights[i][j]}: ${lengths}.`;
  }

  function settle() {
    frame.clock.run(() => {
      const [y, { held }] = [x, map.handles];
      if (held === null) x = problem.guttman(y);
      else if (pieceCount() > 1) x = towed(problem, y, held);
      else x = unturned(pulled(problem, y, held), y, held);
      return stirred(y, x);
    }, 120);
  }

  function describe([i, j], error) {
    const kind = kindOf([i, j]);
    const onMap = Math.round(delta[i][j] + error);
    return {
      text: kind === "cut" ? onMap : delta[i][j],
      tint: error / fullTint,
      kind: String(pointed) === String([i, j].sort((a, b) => a - b)) ? "lit" : kind,
      label: `${names[i]} to ${names[j]}, ${kind}: ${delta[i][j]} miles, and ${onMap} on the map`,
    };
  }

  function draw() {
    const { panel } = map;
    const errors = problem.errors(x);
    map.begin(x);
    map.drawSprings(problem, x);
    const ends = (pair) => segment(...pair.map((k) => panel.at(x[k])));
    panel.draw("targets", "line", problem.pairs.map(ends));
    const pair = table.pair ?? pointed;
    map.drawPoints(x, pair, pair && kindOf(pair));
    drawAtlas(table, names, ([i, j]) => describe([i, j], errors[i][j]));

    const typical = (some) =>
      some.length ? inMiles(rootMeanSquare(some.map(([i, j]) => errors[i][j]))) : "–";
    showCutError(typical(pairs(names.length).filter(([i, j]) => !problem.weights[i][j])));
    showError(typical(problem.pairs));
    showSprings(problem.pairs.length);
    showPieces(pieceCount());
    for (const button of buttons) set(button, { "aria-pressed": button.textContent === tool });
    set(spoil, { "aria-pressed": delta !== miles });
    frame.say(comment(errors));
  }

  function reset() {
    [x, delta, tool, changedPair] = [start, miles, "Cut", null];
    problem = new Problem(delta, weights);
  }

  return { draw, reset };
}
