// Chapter 0. Drag ten cities until they fit their table; then SMACOF finishes, and the US appears.

import { Cells, drawAtlas } from "mdslab/drawing/cells.js";
import { polyline } from "mdslab/drawing/elements.js";
import { DraggedMap } from "mdslab/drawing/map.js";
import { clamp, fixed, inMiles } from "mdslab/drawing/numbers.js";
import { centered, minus, plus, times } from "mdslab/maths/matrices.js";
import { bestTurn, isMirrored, mirrored, procrustes, turned } from "mdslab/maths/procrustes.js";
import { Problem } from "mdslab/maths/smacof.js";

const MEASURED_SPRINGS = 3; // more numbers than this would hide the map
const ALONG_A_SPRING = [0.5, 0.4, 0.6, 0.3, 0.7]; // places for its numbers, best first

export function mileage(frame, { names, delta, x: start, places, outline, fullTint }) {
  const problem = new Problem(delta);
  let x, solved;

  frame.invite("Drag the cities to match the table. Can you get the error under 150 miles?");
  const showError = frame.readout("typical error");
  const showStress = frame.readout("stress (miles²)");
  const map = new DraggedMap(frame, names, {
    reach: [1500, 950],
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

  /** The pair whose cell is pointed at, or else the worst pairs of the city that is. */
  function measuredPairs(errors) {
    if (table.pair) return [table.pair];
    return problem.pairs
      .filter((pair) => pair.includes(map.handles.active))
      .sort(([i, j], [k, l]) => Math.abs(errors[k][l]) - Math.abs(errors[i][j]))
      .slice(0, MEASURED_SPRINGS);
  }

  /** Write on each spring its length and its target, where they cover no city and no other words. */
  function drawLengths(errors) {
    const { panel } = map;
    const spots = x.map((point) => panel.at(point));
    const taken = spots.flatMap((spot) => [spot, minus(spot, [0, 16])]); // a city, and its name
    const isFree = ([a, b]) =>
      taken.every(([c, d]) => Math.abs(a - c) > 100 || Math.abs(b - d) > 15);
    const margin = 95; // half the width of the longest words, in pixels
    const words = [];
    for (const [i, j] of measuredPairs(errors)) {
      const places = ALONG_A_SPRING.map((share) => {
        const [across, down] = plus(times(spots[i], share), times(spots[j], 1 - share));
        return [clamp(across, margin, panel.width - margin), down];
      });
      const place = places.find(isFree) ?? (words.length ? null : places[0]);
      if (!place) continue;
      taken.push(place, minus(place, [70, 0]), plus(place, [70, 0]));
      words.push({
        x: place[0],
        y: place[1],
        class: errors[i][j] > 0 ? "long" : "short",
        text: `${fixed(delta[i][j] + errors[i][j])}, should be ${fixed(delta[i][j])}`,
      });
    }
    panel.draw("lengths", "text", words);
  }

  function draw() {
    const { panel, handles } = map;
    const errors = problem.errors(x);
    const coast = solved ? procrustes(places, x)(outline) : [];
    map.begin([...x, ...coast]);
    panel.draw("land", "path", [{ d: polyline(coast.map((point) => panel.at(point))) }]);
    map.drawSprings(problem, x);
    map.drawPoints(x, table.pair);
    drawLengths(errors);
    drawAtlas(table, names, ([i, j]) => ({
      text: delta[i][j],
      tint: errors[i][j] / fullTint,
      kind: [i, j].includes(handles.active) ? "marked" : null,
      label: `${names[i]} to ${names[j]}: ${delta[i][j]} miles, out by ${fixed(errors[i][j])}`,
    }));
    showError(inMiles(Math.sqrt(problem.stress(x) / problem.pairs.length)));
    showStress(fixed(problem.stress(x)));
    north.disabled = !solved;
  }

  return { draw, reset: () => ([x, solved] = [start, false]) };
}
