// Chapter 0. Drag ten cities until they fit their table; then SMACOF finishes, and the US appears.

import { Cells, drawAtlas } from "mdslab/drawing/cells.js";
import { polyline } from "mdslab/drawing/elements.js";
import { DraggedMap } from "mdslab/drawing/map.js";
import { fixed, inMiles } from "mdslab/drawing/numbers.js";
import { centered } from "mdslab/maths/matrices.js";
import { bestTurn, isMirrored, mirrored, procrustes, turned } from "mdslab/maths/procrustes.js";
import { Problem } from "mdslab/maths/smacof.js";

export function mileage(frame, { names, delta, x: start, places, outline }) {
  const problem = new Problem(delta);
  let x, solved;

  frame.invite(
    "Drag the cities until their distances match the table. Red is too far apart, blue too close.",
  );
  const showError = frame.readout("typical error");
  const showStress = frame.readout("stress (miles²)");
  const map = new DraggedMap(frame, names, {
    reach: [1500, 1150],
    unit: "miles",
    invited: names.indexOf("Seattle"),
    grab() {
      frame.clock.stop();
      frame.say("");
      solved = false;
    },
    move: (k, point) => (x = x.with(k, point)),
  });
  const table = new Cells(frame.panel("The table of miles", "table"));
  frame.button("Let it finish", finish);
  const north = frame.button("Turn north up", turnNorthUp);

  function finish() {
    frame.untouched = false;
    frame.say("");
    frame.clock.run(() => {
      const y = x;
      x = centered(problem.guttman(y));
      if (problem.gained(y, x)) return true;
      solved = problem.stress(x) <= problem.stress(places);
      frame.say(
        solved
          ? "No map fits better. The coast is drawn to fit your cities: the table knows no north."
          : "Stuck! No small move helps, but a big one would. Carry a city across, and try again.",
      );
      return false;
    }, 6);
  }

  function turnNorthUp() {
    if (isMirrored(x, places)) x = mirrored(x);
    frame.say("Turning or mirroring the map changes no distance, and so no error.");
    frame.clock.run(() => {
      const { angle } = bestTurn(x, places);
      const near = Math.abs(angle) < 0.03;
      x = turned(x, near ? angle : 0.03 * Math.sign(angle));
      return !near;
    }, 60);
  }

  function draw() {
    const { panel, handles } = map;
    const errors = problem.errors(x);
    const coast = solved ? procrustes(places, x)(outline) : [];
    map.begin([...x, ...coast]);
    panel.draw("land", "path", [{ d: polyline(coast.map((point) => panel.at(point))) }]);
    map.drawSprings(problem, x);
    map.drawPoints(x, table.pair);
    drawAtlas(table, names, ([i, j]) => ({
      text: delta[i][j],
      tint: errors[i][j] / 900,
      kind: [i, j].includes(handles.active) ? "marked" : null,
      label: `${names[i]} to ${names[j]}: ${delta[i][j]} miles, out by ${fixed(errors[i][j])}`,
    }));
    showError(inMiles(Math.sqrt(problem.stress(x) / problem.pairs.length)));
    showStress(fixed(problem.stress(x)));
    north.disabled = !solved;
  }

  return { draw, reset: () => ([x, solved] = [start, false]) };
}
