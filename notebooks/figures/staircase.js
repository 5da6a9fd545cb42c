// Chapter 7. Drag a city, or a pair's dot in the Shepard diagram. The staircase pools again at once.

import { polyline, segment } from "mdslab/drawing/elements.js";
import { Handles } from "mdslab/drawing/handles.js";
import { Labels } from "mdslab/drawing/labels.js";
import { DraggedMap } from "mdslab/drawing/map.js";
import { fixed } from "mdslab/drawing/numbers.js";
import { centroid, matrix, minus, norm, pairs, plus, times } from "mdslab/maths/matrices.js";
import { monotoneFit, nonmetricStep } from "mdslab/maths/monotone.js";
import { stirred } from "mdslab/maths/pulling.js";

export function staircase(frame, { names, delta: miles, x: start }) {
  const all = pairs(names.length);
  const widest = 1.1 * Math.max(...miles.flat());
  let x, delta;
  let tallest; // the end of the diagram's vertical axis
  let heading; // the direction from one city of the held dot to the other

  frame.invite(
    "Drag a city, or a dot. Up and down moves the dot's two cities; sideways changes its δ.",
  );
  const showStress = frame.readout("Stress-1");
  const showSteps = frame.readout("steps in the staircase");
  const map = new DraggedMap(frame, names, {
    reach: [1350, 1000],
    unit: "miles",
    grab: () => frame.clock.stop(),
    move: (k, point) => (x = x.with(k, point)),
  });
  const chart = frame.panel("The Shepard diagram", "chart");
  const labels = new Labels(chart);
  const pairNames = all.map(([i, j]) => `${names[i]}–${names[j]}`);
  const dots = new Handles(chart, pairNames, {
    invited: pairNames.indexOf("Houston–San Francisco"),
    grab(k) {
      frame.clock.stop();
      const gap = minus(x[all[k][1]], x[all[k][0]]);
      heading = norm(gap) > 0 ? times(gap, 1 / norm(gap)) : [1, 0];
    },
    move(k, [dissimilarity, d]) {
      const [i, j] = all[k];
      const [middle, half] = [centroid([x[i], x[j]]), times(heading, d / 2)];
      x = x.with(i, minus(middle, half)).with(j, plus(middle, half));
      delta[i][j] = delta[j][i] = dissimilarity;
    },
  });
  frame.button("Let it finish", () => {
    frame.untouched = false;
    frame.clock.run(() => {
      const y = x;
      x = nonmetricStep(delta, y);
      return stirred(y, x);
    }, 8);
  });

  function drawDiagram({ order, d, dHat, blocks }) {
    if (!chart.frozen) tallest = Math.max(widest, 1.05 * Math.max(...d));
    chart.asChart({ name: "dissimilarity δ", end: widest }, { name: "distance d", end: tallest });
    const across = order.map(([i, j]) => delta[i][j]);
    const spots = d.map((value, k) => chart.at([across[k], value]));
    const shade = ({ first, last }) => {
      const heights = spots.slice(first, last + 1).map((spot) => spot[1]);
      const [left, top] = [spots[first][0] - 10, Math.min(...heights) - 10];
      return {
        x: left,
        y: top,
        width: spots[last][0] + 10 - left,
        height: Math.max(...heights) + 10 - top,
      };
    };
    chart.draw("pooled", "rect", blocks.filter(({ first, last }) => last > first).map(shade));
    chart.draw(
      "rule",
      "line",
      spots.map((spot, k) => segment(spot, chart.at([across[k], dHat[k]]))),
    );
    // The staircase rises halfway between one block and the next.
    const riser = (k) =>
      ((across[k - 1] ?? across[k] - 200) + (across[k] ?? across[k - 1] + 200)) / 2;
    const corners = blocks.flatMap(({ first, last, mean }) => [
      [riser(first), mean],
      [riser(last + 1), mean],
    ]);
    chart.draw("curve", "path", [{ d: polyline(corners.map((corner) => chart.at(corner))) }]);

    const points = all.map(([i, j]) => [delta[i][j], norm(minus(x[i], x[j]))]);
    labels.draw(points, [], dots);
    chart.draw("key", "text", [{ x: 58, y: 42, text: pairNames[dots.active] ?? "" }]);
    dots.draw(
      points,
      [...all.keys()].filter((k) => all[k].includes(map.handles.active)),
    );
  }

  function draw() {
    const fit = monotoneFit(delta, x);
    map.begin(x);
    map.panel.draw(
      "slack",
      "line",
      all.map((pair) => segment(...pair.map((k) => map.panel.at(x[k])))),
    );
    map.drawPoints(x, all[dots.active]);
    drawDiagram(fit);
    showStress(fixed(fit.stress1, 3));
    showSteps(`${fit.blocks.length} of ${all.length}`);
    frame.say(
      fit.stress1 < 0.0005
        ? "The distances rise with δ. That is all that non-metric MDS asks."
        : "Dots that are out of order are pooled (shaded), and share a step of the staircase d̂.",
    );
  }

  return { draw, reset: () => ([x, delta] = [start, matrix(names.length, (i, j) => miles[i][j])]) };
}
