// Chapter 4. Drag the supporting point along a curve, step, and flatten the parabola until it fails.

import { disc, polyline } from "mdslab/drawing/elements.js";
import { Handles } from "mdslab/drawing/handles.js";
import { Labels } from "mdslab/drawing/labels.js";
import { fixed } from "mdslab/drawing/numbers.js";
import { range } from "mdslab/maths/matrices.js";

const MOST_OLD_PARABOLAS = 12;
const UNSEEN = 1e-4; // a step or a rise that is smaller than this counts as none

const wavy = (x) => x ** 2 / 10 + Math.sin(2 * x);
const slopeOfWavy = (x) => x / 5 + 2 * Math.cos(2 * x);

/** The parabola g that touches the function at y, and the place `next` where it is lowest. */
function parabolaAt(y, curvature) {
  const g = (x) => wavy(y) + slopeOfWavy(y) * (x - y) + (curvature / 2) * (x - y) ** 2;
  return { y, g, next: y - slopeOfWavy(y) / curvature };
}

export function majorization(frame, { y: start, curvatures, safe }) {
  let y, curvature;
  let old; // the parabolas of the steps since the last drag
  let view; // the ends of the axes

  frame.invite("Drag the supporting point y along the curve. Step moves it to x⁺.");
  const showBefore = frame.readout("f(y), before");
  const showLowest = frame.readout("g(x⁺, y), the parabola");
  const showAfter = frame.readout("f(x⁺), after");
  const showCurvature = frame.readout("curvature of g");
  const chart = frame.panel("The function and the parabola", "chart");
  const labels = new Labels(chart);
  const handles = new Handles(chart, ["supporting point"], {
    invited: 0,
    move: (_, [across]) => ([y, old] = [across, []]),
  });
  frame.button("Step", () => {
    frame.untouched = false;
    old = [...old, parabolaAt(y, curvature)].slice(-MOST_OLD_PARABOLAS);
    y = old.at(-1).next;
  });
  const bend = (by) => (curvature = curvatures[curvatures.indexOf(curvature) + by]);
  const flatter = frame.button("Flatter", () => bend(-1));
  const steeper = frame.button("Steeper", () => bend(1));

  /** The view grows if a flat parabola sends the point out of it. */
  function drawAxes({ g, next }) {
    if (!chart.frozen) {
      view = {
        side: Math.max(view.side, Math.abs(next) + 0.2),
        low: Math.min(view.low, g(next) - 0.3),
        high: Math.max(view.high, wavy(y) + 0.2, wavy(next) + 0.2),
      };
    }
    chart.asChart(
      { name: "x", start: -view.side, end: view.side },
      { name: "", start: view.low, end: view.high },
    );
    chart.draw("key", "text", [
      { x: 50, y: 12, class: "loss", text: "function f" },
      { x: 150, y: 12, class: "majorizer", text: "parabola g" },
    ]);
  }

  function comment({ g, next }) {
    const grid = range(401).map((k) => y + (k - 200) / 40);
    const cuts = grid.some((x) => g(x) < wavy(x) - UNSEEN);
    const last = old.at(-1);
    if (last && wavy(y) > wavy(last.y) + UNSEEN) {
      return `That step went uphill, from ${fixed(wavy(last.y), 3)} to ${fixed(wavy(y), 3)}. Its parabola was not a majorizer.`;
    }
    if (cuts) return "The parabola goes below the curve (shaded), so a step may go uphill.";
    if (Math.abs(next - y) < UNSEEN) return "The slope is zero here, so the point stays.";
    return "The parabola is never below the curve, so f(y) ≥ g(x⁺, y) ≥ f(x⁺).";
  }

  function draw() {
    const parabola = parabolaAt(y, curvature);
    const { g, next } = parabola;
    const points = [
      [y, wavy(y)],
      [next, g(next)],
      [next, wavy(next)],
    ];
    drawAxes(parabola);
    const spots = points.map((point) => chart.at(point));
    chart.draw("cut", "path", [{ d: chart.graph((x) => (g(x) < wavy(x) - UNSEEN ? g(x) : NaN)) }]);
    chart.draw(
      "majorizer faded",
      "path",
      old.map((each) => ({ d: chart.graph(each.g) })),
    );
    chart.draw("loss", "path", [{ d: chart.graph(wavy) }]);
    chart.draw("majorizer", "path", [{ d: chart.graph(g) }]);
    chart.draw("rule", "path", [{ d: polyline(spots.slice(1)) }]);
    chart.draw("dots", "circle", [
      ...old.map((each) => disc(chart.at([each.y, wavy(each.y)]), 3.5)),
      { ...disc(spots[1], 5.5), class: "majorizer" },
      { ...disc(spots[2], 5.5), class: "loss" },
    ]);
    labels.draw(points, ["y", "", "x⁺"], handles);
    handles.draw([points[0]]);
    showBefore(fixed(wavy(y), 3));
    showLowest(fixed(g(next), 3));
    showAfter(fixed(wavy(next), 3));
    showCurvature(fixed(curvature, 1));
    flatter.disabled = curvature === curvatures[0];
    steeper.disabled = curvature === curvatures.at(-1);
    frame.say(comment(parabola));
  }

  function reset() {
    [y, curvature, old] = [start, safe, []];
    view = { side: 4.5, low: -1.6, high: 3.2 };
  }

  return { draw, reset };
}
