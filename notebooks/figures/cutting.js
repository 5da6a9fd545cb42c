// Chapter 5. Cut or stiffen springs, and pull: the map flexes, flips or falls apart.

import { Cells, drawAtlas } from "mdslab/drawing/cells.js";
import { segment, set } from "mdslab/drawing/elements.js";
import { DraggedMap } from "mdslab/drawing/map.js";
import { clamp, inMiles } from "mdslab/drawing/numbers.js";
import { dot, matrix, minus, norm, pairs, rootMeanSquare, times } from "mdslab/maths/matrices.js";
import { pulled, slid, stirred, towed, unturned } from "mdslab/maths/pulling.js";
import { Problem } from "mdslab/maths/smacof.js";

const TOOLS = { Cut: 0, Stiffen: 10 }; // the weight that each gives

export function cutting(frame, { names, delta, weights, x: start }) {
  let x, problem, tool;
  let pointed = null; // the spring under the pointer

  frame.invite(
    "Click a spring or its cell to cut it, and pull a city. Dotted cells show predicted miles.",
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
    pointed = null;
    settle();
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
    const weight = problem.weights[i][j];
    const kind = weight === TOOLS.Cut ? "cut" : weight === TOOLS.Stiffen ? "stiff" : "spring";
    const miles = Math.round(delta[i][j] + error);
    return {
      text: kind === "cut" ? miles : delta[i][j],
      tint: error / 600,
      kind: String(pointed) === String([i, j].sort((a, b) => a - b)) ? "lit" : kind,
      label: `${names[i]} to ${names[j]}, ${kind}: ${delta[i][j]} miles, and ${miles} on the map`,
    };
  }

  function draw() {
    const { panel } = map;
    const errors = problem.errors(x);
    map.begin(x);
    map.drawSprings(problem, x);
    const ends = (pair) => segment(...pair.map((k) => panel.at(x[k])));
    panel.draw("targets", "line", problem.pairs.map(ends));
    map.drawPoints(x, table.pair ?? pointed);
    drawAtlas(table, names, ([i, j]) => describe([i, j], errors[i][j]));

    const typical = (some) =>
      some.length ? inMiles(rootMeanSquare(some.map(([i, j]) => errors[i][j]))) : "–";
    showCutError(typical(pairs(names.length).filter(([i, j]) => !problem.weights[i][j])));
    showError(typical(problem.pairs));
    showSprings(problem.pairs.length);
    showPieces(pieceCount());
    for (const button of buttons) set(button, { "aria-pressed": button.textContent === tool });
    frame.say(
      pieceCount() > 1 ? "The map is in pieces. Nothing says where one lies from another." : "",
    );
  }

  return { draw, reset: () => ([x, problem, tool] = [start, new Problem(delta, weights), "Cut"]) };
}
