// Chapter 2. Drag a point or the origin, and see which of D², XXᵀ and B take notice.

import { Cells } from "mdslab/drawing/cells.js";
import { add, segment, set } from "mdslab/drawing/elements.js";
import { Handles } from "mdslab/drawing/handles.js";
import { Labels } from "mdslab/drawing/labels.js";
import { fixed } from "mdslab/drawing/numbers.js";
import { distances, doubleCenter, gram } from "mdslab/maths/classical.js";
import { centroid, minus, norm, plus, range } from "mdslab/maths/matrices.js";

const TITLES = ["D²", "XXᵀ", "B"];
const KEY_STEP = 0.5;
// The centroid draws the origin in from here: further than keys can miss it by, less than one step.
const MAGNET = 0.36;

export function centering(frame, { names, x: start, origin: firstOrigin, fullTint }) {
  const n = names.length;
  let points; // the n points, and last the origin
  let before; // the matrices as they were when the latest drag began

  frame.invite("Drag the origin, and then a point. Entries that your drag changes get a frame.");
  const showGap = frame.readout("largest gap, XXᵀ to B");
  const showChanged = TITLES.map((title) => frame.readout(`changed in ${title}`));
  const panel = frame.panel("The points and the origin", "map");
  const labels = new Labels(panel);
  const handles = new Handles(panel, [...names, "origin"], {
    invited: n,
    grab: () => (before = matrices()),
    move,
    nudge(k, [right, down]) {
      const wanted = plus(points[k], [KEY_STEP * right, -KEY_STEP * down]);
      move(k, panel.dataAt(panel.at(wanted)));
    },
  });
  const tableOf = (title) => new Cells(frame.panel(`The matrix ${title}`, "matrix"));
  const squares = tableOf(TITLES[0]);
  const aside = add(frame.box("aside"), "p");
  const tables = [squares, ...TITLES.slice(1).map(tableOf)];

  const middle = () => centroid(points.slice(0, n));

  function move(k, point) {
    const caught = k === n && norm(minus(point, middle())) < MAGNET;
    points = points.with(k, caught ? middle() : point.map((value) => Math.round(10 * value) / 10));
  }

  function matrices() {
    const x = points.slice(0, n).map((point) => minus(point, points[n]));
    const squared = distances(x).map((row) => row.map((d) => d ** 2));
    return [squared, gram(x), doubleCenter(squared)];
  }

  function drawMatrix(cells, title, values, changed, pair) {
    const [left, top] = [18, 40];
    const [width, height] = [(cells.panel.width - left) / n, (cells.panel.height - top) / n];
    const cell = (i, j) => ({
      pair: [i, j],
      row: i,
      column: j,
      text: fixed(values[i][j], Math.abs(values[i][j]) < 9.95 ? 1 : 0).replace(".0", ""),
      tint: -values[i][j] / fullTint, // as in the chapter's heat maps, blue is positive
      kind: String(pair) === String([i, j]) ? "lit" : changed[i][j] ? "marked" : null,
      label: `${title}, ${names[i]} and ${names[j]}: ${fixed(values[i][j], 1)}`,
    });
    const all = range(n).flatMap((i) => range(n).map((j) => cell(i, j)));
    cells.draw(all, { left, top, width, height });
    cells.panel.draw("heading", "text", [{ x: left + (n * width) / 2, y: 12, text: title }]);
    cells.panel.draw("note middle", "text", [
      ...names.map((text, k) => ({ x: left + (k + 0.5) * width, y: top - 9, text })),
      ...names.map((text, k) => ({ x: left - 9, y: top + (k + 0.5) * height, text })),
    ]);
  }

  /** Show what a cell measures: a line between its pair, or arms to it from origin or centroid. */
  function drawPair(which, pair) {
    const ends = (pair ?? []).map((k) => panel.at(points[k]));
    const hub = [ends[0], panel.at(points[n]), panel.at(middle())][which];
    const arms = ends.map((end) => segment(hub, end));
    panel.draw("pair", "line", arms);
    const who = pair?.map((k) => names[k]).join(" and ");
    const meanings = [
      `The squared distance between ${who}.`,
      `The inner product of the arms from the origin to ${who}.`,
      `The inner product of the arms from the centroid to ${who}.`,
    ];
    set(aside, { text: meanings[which] ?? "Point at an entry to see what it measures." });
  }

  function draw() {
    const now = matrices();
    const gap = Math.max(...minus(now[1].flat(), now[2].flat()).map(Math.abs));
    const agree = gap < 1e-9;
    panel.asMap([4, 3.6], points);
    const [x, y] = panel.at(points[n]);
    panel.draw("rule", "line", [
      segment([0, y], [panel.width, y]),
      segment([x, 0], [x, panel.height]),
    ]);
    const which = tables.findIndex((cells) => cells.pair);
    const pair = tables[which]?.pair;
    drawPair(which, pair);
    const marks = agree ? ["origin = centroid", ""] : ["origin", "centroid"];
    labels.draw([...points, middle()], [...names, ...marks], handles);
    handles.draw(points, pair);
    panel.draw("origin", "rect", [{ x: x - 7, y: y - 7, width: 14, height: 14 }]);
    panel.draw("centroid", "path", [{ d: `M${panel.at(middle())}m-5,-5l10,10m0,-10l-10,10` }]);
    for (const [m, values] of now.entries()) {
      const changed = values.map((row, i) =>
        minus(row, before[m][i]).map((by) => Math.abs(by) > 1e-9),
      );
      drawMatrix(tables[m], TITLES[m], values, changed, pair);
      showChanged[m](`${changed.flat().filter(Boolean).length} of ${n * n}`);
    }
    showGap(fixed(gap, 1));
    frame.say(agree ? "XXᵀ = B. The origin is at the centroid of the points." : "");
  }

  function reset() {
    points = [...start, firstOrigin];
    before = matrices();
  }

  return { draw, reset };
}
