// Chapter 16. Stretch the common map into a judge's own. Turned axes cannot fit both judges.

import { disc, segment } from "mdslab/drawing/elements.js";
import { Handles } from "mdslab/drawing/handles.js";
import { Labels } from "mdslab/drawing/labels.js";
import { SPRING_KEY } from "mdslab/drawing/map.js";
import { clamp, fixed } from "mdslab/drawing/numbers.js";
import { dot, minus, norm, pairs, plus, sum, times } from "mdslab/maths/matrices.js";

const SALIENCE_STEPS = 100; // enough for the three decimals that are shown
const GOOD_FIT = 0.02; // a Stress-1 that a hand can reach

/** The two axes, as unit vectors, once they are turned by so many degrees. */
function axesAt(degrees) {
  const [cos, sin] = [Math.cos, Math.sin].map((f) => f((degrees * Math.PI) / 180));
  return [
    [cos, sin],
    [-sin, cos],
  ];
}

/** The common map, stretched along each axis by its salience. */
function stretchedAlong(axes, g, saliences) {
  const part = (point, a) => times(axes[a], saliences[a] * dot(point, axes[a]));
  return g.map((point) => plus(part(point, 0), part(point, 1)));
}

/** The saliences that fit a table best on these axes, by the step s ← s gᵀBg / gᵀVg. */
function bestSaliences(axes, g, delta) {
  const all = pairs(g.length);
  const squares = axes.map((axis) => all.map(([i, j]) => dot(minus(g[i], g[j]), axis) ** 2));
  let saliences = [1, 1];
  for (let step = 0; step < SALIENCE_STEPS; step += 1) {
    const x = stretchedAlong(axes, g, saliences);
    const ratios = all.map(([i, j]) => delta[i][j] / norm(minus(x[i], x[j])));
    saliences = saliences.map((s, a) => (s * dot(ratios, squares[a])) / sum(squares[a]));
  }
  return saliences;
}

export function judges(
  frame,
  { names, judges: people, g, deltas, saliences: start, most, radius },
) {
  const all = pairs(g.length);
  let saliences;
  let degrees; // a whole number
  let shown; // the judge whose map is drawn

  frame.invite(`Drag a judge's saliences, or turn the green axes. ${SPRING_KEY}`);
  const showFits = people.map((person) => frame.readout(`Stress-1 of ${person}`));
  const showAngle = frame.readout("axes turned by");
  const chart = frame.panel("Each judge's two saliences", "chart");
  const chartLabels = new Labels(chart);
  const dots = new Handles(chart, people, {
    invited: 0,
    grab: (k) => (shown = k),
    move: (k, point) => (saliences = saliences.with(k, point)),
  });
  const map = frame.panel("The common map, stretched by one judge", "map");
  const mapLabels = new Labels(map);
  const tip = new Handles(map, ["The end of axis 1"], {
    move: (_, [across, up]) => turnTo((Math.atan2(up, across) * 180) / Math.PI),
    nudge: (_, [right, down]) => turnTo(degrees + right - down),
  });
  frame.button("Best saliences", () => {
    frame.untouched = false;
    turnTo(degrees);
  });

  /** Each judge gets the best saliences for the new axes, so any misfit is due to the angle. */
  function turnTo(angle) {
    degrees = Math.round(angle);
    saliences = deltas.map((delta) => bestSaliences(axesAt(degrees), g, delta));
  }

  const mapOf = (k) => stretchedAlong(axesAt(degrees), g, saliences[k]);

  function errorsOf(k) {
    const x = mapOf(k);
    return all.map(([i, j]) => norm(minus(x[i], x[j])) - deltas[k][i][j]);
  }

  const stressOf = (k) => norm(errorsOf(k)) / norm(all.map(([i, j]) => deltas[k][i][j]));

  function drawChart() {
    chart.asChart(
      { name: "salience of axis 1", end: most },
      { name: "salience of axis 2", end: most },
    );
    chartLabels.draw(saliences, people, dots);
    dots.draw(saliences, [shown]);
  }

  function drawMap() {
    const x = mapOf(shown);
    const ends = axesAt(degrees).map((axis) => times(axis, radius));
    const line = (from, to) => segment(map.at(from), map.at(to));
    const errors = errorsOf(shown);
    const spring = ([i, j], pair) => ({
      ...line(x[i], x[j]),
      class: errors[pair] > 0 ? "long" : "short",
      "stroke-width": clamp(3 * Math.abs(errors[pair]), 0, 4.5),
      "stroke-opacity": 0.55,
    });
    const axis = (end) => ({ ...line(end, times(end, -1)), class: "faded" });
    const discs = (points, size) => points.map((point) => disc(map.at(point), size));
    map.asMap([radius, radius]);
    map.draw("curve", "line", ends.map(axis));
    map.draw("springs", "line", all.map(spring));
    map.draw("rings", "circle", discs(g, 7));
    map.draw("dots", "circle", discs(x, 4.5));
    map.draw("names", "text", [
      { x: 8, y: 14, text: `● ${people[shown]}'s map` },
      { x: 8, y: 34, text: "○ common map" },
    ]);
    mapLabels.draw([ends[0], ...x], ["axis 1", ...names], tip);
    tip.draw([ends[0]]);
  }

  function comment(fits) {
    if (Math.max(...fits) < GOOD_FIT) return "One common map now fits both judges.";
    const isTurned = degrees % 90 !== 0;
    return isTurned ? "At this angle no saliences fit the two tables exactly." : "";
  }

  function draw() {
    const fits = people.map((_, k) => stressOf(k));
    drawChart();
    drawMap();
    for (const [k, show] of showFits.entries()) show(fixed(fits[k], 3));
    showAngle(`${fixed(degrees)}°`);
    frame.say(comment(fits));
  }

  return { draw, reset: () => ([saliences, degrees, shown] = [start, 0, 0]) };
}
