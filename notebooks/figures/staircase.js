// Chapter 7. Drag a city, or a pair's dot in the Shepard diagram. The staircase pools again at once.

import { disc, polyline, segment, set } from "mdslab/drawing/elements.js";
import { Handles } from "mdslab/drawing/handles.js";
import { Labels } from "mdslab/drawing/labels.js";
import { DraggedMap } from "mdslab/drawing/map.js";
import { fixed } from "mdslab/drawing/numbers.js";
import {
  centered,
  centroid,
  inner,
  matrix,
  minus,
  norm,
  pairs,
  shifted,
  sum,
  times,
} from "mdslab/maths/matrices.js";
import { monotoneFit, nonmetricStep } from "mdslab/maths/monotone.js";
import { procrustes } from "mdslab/maths/procrustes.js";
import { stirred } from "mdslab/maths/pulling.js";

const NO_STRESS = 0.0005; // a smaller Stress-1 is shown as 0.000

export function staircase(frame, { names, delta: miles, x: start, truth }) {
  const all = pairs(names.length);
  const widest = 1.1 * Math.max(...miles.flat());
  let x, delta;
  let tallest; // the end of the diagram's vertical axis
  let comparing; // whether the true map is shown

  frame.invite(
    "Drag a city to change its distances d. Drag a dot sideways to change that pair's δ.",
  );
  const showStress = frame.readout("Stress-1");
  const showPooled = frame.readout("pooled dots");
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
    grab: () => frame.clock.stop(),
    move(k, [dissimilarity]) {
      const [i, j] = all[k];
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

  const compare = frame.button("Show the true map", () => (comparing = !comparing));

  /** The true places, turned, mirrored and resized to lie as near to X as they can. */
  function truePlaces() {
    const arms = centered(procrustes(truth, x)(truth));
    const size = inner(arms, centered(x)) / inner(arms, arms);
    return shifted(
      arms.map((arm) => times(arm, size)),
      centroid(x),
    );
  }

  function drawMap() {
    const { panel } = map;
    const places = comparing ? truePlaces() : [];
    map.begin([...x, ...places]);
    const spots = x.map((point) => panel.at(point));
    const trueSpots = places.map((place) => panel.at(place));
    panel.draw(
      "slack",
      "line",
      all.map(([i, j]) => segment(spots[i], spots[j])),
    );
    panel.draw(
      "offsets",
      "line",
      trueSpots.map((spot, i) => segment(spot, spots[i])),
    );
    panel.draw(
      "truth",
      "circle",
      trueSpots.map((spot) => disc(spot, 6)),
    );
    map.drawPoints(x, all[dots.active]);
  }

  function drawDiagram({ order, d, dHat, blocks }, pooled) {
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
    chart.draw("pooled", "rect", pooled.map(shade));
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
    const inOrder = fit.stress1 < NO_STRESS;
    const pooled = inOrder ? [] : fit.blocks.filter(({ first, last }) => last > first);
    drawMap();
    drawDiagram(fit, pooled);
    showStress(fixed(fit.stress1, 3));
    showPooled(`${sum(pooled.map(({ first, last }) => last - first + 1))} of ${all.length}`);
    set(compare, { "aria-pressed": comparing });
    const state = inOrder
      ? "The distances rise with δ. Non-metric MDS asks no more."
      : "Dots that are out of order are pooled (shaded), and share a step of d̂.";
    frame.say(comparing ? `${state} Blue rings: the true map.` : state);
  }

  function reset() {
    [x, comparing] = [start, false];
    delta = matrix(names.length, (i, j) => miles[i][j]);
  }

  return { draw, reset };
}
