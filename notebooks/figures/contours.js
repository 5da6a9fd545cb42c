// Chapter 4. One point P moves and three stay fixed, so stress and its majorizer have contours.

import { disc, polyline } from "mdslab/drawing/elements.js";
import { DraggedMap } from "mdslab/drawing/map.js";
import { fixed } from "mdslab/drawing/numbers.js";
import { centroid, minus, norm, plus, range, sum, times } from "mdslab/maths/matrices.js";

const MESH = 6; // the side, in a panel's units, of the squares in which a contour is straight
const AT_REST = 1e-3; // a shorter step cannot be seen

/** The path along which a table of `heights`, one for each corner of the mesh, crosses `level`. */
function contourPath(heights, level) {
  let path = "";
  for (let i = 0; i < heights.length - 1; i += 1) {
    for (let j = 0; j < heights[0].length - 1; j += 1) {
      const [a, b] = [heights[i][j], heights[i + 1][j]];
      const [c, d] = [heights[i + 1][j + 1], heights[i][j + 1]];
      if (Math.min(a, b, c, d) > level || Math.max(a, b, c, d) < level) continue;
      const round = [a, b, c, d];
      const corners = [
        [i, j],
        [i + 1, j],
        [i + 1, j + 1],
        [i, j + 1],
      ];
      const crossings = range(4).flatMap((from) => {
        const to = (from + 1) % 4;
        const share = (level - round[from]) / (round[to] - round[from]);
        const crossing = plus(corners[from], times(minus(corners[to], corners[from]), share));
        return share >= 0 && share < 1 ? [crossing.map((value) => (MESH * value).toFixed(1))] : [];
      });
      path += polyline(crossings.slice(0, 2)) + polyline(crossings.slice(2));
    }
  }
  return path;
}

export function contours(frame, { names, anchors, delta, y: start, levels }) {
  let y;
  let trail; // where P has been since the last drag
  let ground = null; // stress on the mesh and its contours, which change only with the view

  frame.invite("Drag P. The blue contours are of stress σ, and the red ones of its majorizer τ.");
  const showBefore = frame.readout("σ, before");
  const showLowest = frame.readout("≥ τ at its lowest");
  const showAfter = frame.readout("≥ σ, after");
  const map = new DraggedMap(frame, names, {
    reach: [5.5, 4.6],
    invited: 0,
    move: (_, point) => ([y, trail] = [point, []]),
  });
  const chart = frame.panel("Stress and its majorizer along the next step", "chart");
  frame.button("Step", () => {
    frame.untouched = false;
    trail = [...trail, y];
    y = centroid(targets());
  });

  const stress = (x) => sum(anchors.map((anchor, j) => (delta[j] - norm(minus(x, anchor))) ** 2));

  /** Where each spring would be at rest, if it kept its direction. */
  function targets() {
    return anchors.map((anchor, j) => {
      const arm = minus(y, anchor);
      return plus(anchor, norm(arm) > 0 ? times(arm, delta[j] / norm(arm)) : [delta[j], 0]);
    });
  }

  function measureGround({ width, height, origin, scale }) {
    const view = String([width, height, scale]);
    if (ground?.view === view) return;
    const steps = (size, axis) =>
      range(Math.ceil(size / MESH) + 1).map((k) => (k * MESH - origin[axis]) / scale[axis]);
    const heights = steps(width, 0).map((a) => steps(height, 1).map((b) => stress([a, b])));
    ground = { view, heights, path: levels.map((level) => contourPath(heights, level)).join("") };
  }

  function drawMap(next) {
    const { panel, handles, labels } = map;
    map.begin([]);
    measureGround(panel);
    const radius = norm(minus(y, next)) * panel.scale[0];
    const circle = (share) => disc(panel.at(next), share * radius);
    panel.draw("loss faded", "path", [{ d: ground.path }]);
    panel.draw("majorizer faded", "circle", [1 / 3, 2 / 3].map(circle));
    panel.draw("loss", "path", [{ d: contourPath(ground.heights, stress(y)) }]);
    panel.draw("majorizer", "circle", [circle(1)]);
    panel.draw("trace", "path", [{ d: polyline([...trail, y].map((point) => panel.at(point))) }]);
    panel.draw("dots", "circle", [
      ...anchors.map((anchor) => disc(panel.at(anchor), 6)),
      ...trail.map((point) => disc(panel.at(point), 3)),
      { ...disc(panel.at(next), 5), class: "majorizer" },
    ]);
    labels.draw([y, ...anchors, next], names, handles);
    handles.draw([y]);
  }

  /** Cut through both surfaces, along the line from P through the next point. */
  function drawSlice(next, tau) {
    const length = norm(minus(next, y));
    const heading = length > 0 ? times(minus(next, y), 1 / length) : [1, 0];
    const along = (distance) => plus(y, times(heading, distance));
    chart.asChart(
      { name: "distance from P along the next step", start: -2, end: 7 },
      { name: "", end: Math.max(12, 1.4 * stress(y)) },
    );
    chart.draw("key", "text", [
      { x: 50, y: 12, class: "loss", text: "stress σ" },
      { x: 135, y: 12, class: "majorizer", text: "majorizer τ" },
    ]);
    chart.draw("loss", "path", [{ d: chart.graph((distance) => stress(along(distance))) }]);
    chart.draw("majorizer", "path", [{ d: chart.graph((distance) => tau(along(distance))) }]);
    chart.draw("dots", "circle", [
      { ...disc(chart.at([length, tau(next)]), 5.5), class: "majorizer" },
      { ...disc(chart.at([length, stress(next)]), 5.5), class: "loss" },
      disc(chart.at([0, stress(y)]), 5.5),
    ]);
  }

  function draw() {
    const ends = targets();
    const next = centroid(ends);
    const tau = (x) => sum(ends.map((end) => norm(minus(x, end)) ** 2));
    drawMap(next);
    drawSlice(next, tau);
    showBefore(fixed(stress(y), 3));
    showLowest(fixed(tau(next), 3));
    showAfter(fixed(stress(next), 3));
    frame.say(
      norm(minus(next, y)) < AT_REST
        ? "P is at the center of the circle, so it stays."
        : "Inside the red circle τ is lower than at P, and so is σ. Step moves P to the center.",
    );
  }

  return { draw, reset: () => ([y, trail] = [start, []]) };
}
