// Chapter 4. Pull a point while SMACOF runs, or take it step by step and watch the sandwich.

import { disc, polyline, segment, set } from "mdslab/drawing/elements.js";
import { DraggedMap, reachOf, SPRING_KEY, scrambled } from "mdslab/drawing/map.js";
import { fixed, significant } from "mdslab/drawing/numbers.js";
import { centered } from "mdslab/maths/matrices.js";
import { pulled, slid, stirred, unturned } from "mdslab/maths/pulling.js";
import { Problem } from "mdslab/maths/smacof.js";

const MARKED_STEPS = 12;

export function springs(frame, { names, unit, delta, weights, x: start }) {
  const problem = new Problem(delta, weights);
  const reach = reachOf(start, 1.15);
  const lefts = start.map(([across]) => across);
  let x, playing;
  let from; // the map before the latest step that was asked for singly, or null
  let steps; // σ(Y), τ(X, Y) and σ(X) for each step since the map was last disturbed

  frame.invite(`Pull a point, and let go. ${SPRING_KEY}`);
  const showStress1 = frame.readout("Stress-1");
  const showSandwich = ["σ(Y), before", "≥ τ(X, Y)", "≥ σ(X), after"].map((name) =>
    frame.readout(name),
  );
  const map = new DraggedMap(frame, names, {
    reach,
    unit,
    invited: lefts.indexOf(Math.min(...lefts)),
    move: (k, point) => disturb(playing ? slid(x, k, point) : x.with(k, point)),
    release: () => disturb(x),
  });
  const chart = frame.panel("Stress and its majorizer, step by step", "chart");
  const play = frame.button("Pause", () => setPlaying(!playing));
  frame.button("Step", () => {
    setPlaying(false);
    const y = x;
    step();
    from = y;
  });
  frame.button("Scramble", () => {
    frame.untouched = false;
    setPlaying(false);
    disturb(scrambled(x, reach));
  });

  function setPlaying(wanted) {
    playing = wanted;
    if (playing) frame.clock.run(step, map.handles.held === null ? 10 : 60);
    else frame.clock.stop();
  }

  function disturb(moved) {
    [x, from, steps] = [moved, null, []];
    setPlaying(playing);
  }

  /** Take one step, and say if another is worth taking. */
  function step() {
    const [y, { held }] = [x, map.handles];
    const next = held === null ? centered(problem.guttman(y)) : pulled(problem, y, held);
    steps.push([problem.stress(y), problem.majorizer(next, y), problem.stress(next)]);
    [x, from] = [held === null ? next : unturned(next, y, held), null];
    return held === null ? problem.gained(y, x, 1e-10) : stirred(y, x);
  }

  function drawChart() {
    const sigmas = [steps[0]?.[0] ?? problem.stress(x), ...steps.map((values) => values[2])];
    const last = Math.max(steps.length, 10);
    const ticks = [0, 1, 3, 10, 30, 100, 1000].filter((at) => at <= last);
    // The axis is logarithmic, to give the first steps the room that they deserve.
    chart.asChart(
      { name: "step", end: Math.log1p(last), ticks: ticks.map((at) => [Math.log1p(at), at]) },
      {
        name: unit ? `stress (${unit}²)` : "stress",
        end: 1.1 * Math.max(...sigmas, 1e-4 * problem.total),
      },
    );
    const at = (count, value) => chart.at([Math.log1p(count), value]);
    const spots = sigmas.map((sigma, count) => at(count, sigma));
    const taus = steps.slice(0, MARKED_STEPS).map((values, k) => at(k + 1, values[1]));
    const key = (k) => [chart.width - 80 + 44 * k, 12];
    chart.draw(
      "rule",
      "path",
      taus.map((tau, k) => ({ d: polyline([spots[k], tau, spots[k + 1]]) })),
    );
    chart.draw("trace", "path", [{ d: polyline(spots) }]);
    chart.draw(
      "rings",
      "circle",
      [key(1), ...taus].map((spot) => disc(spot, 4.5)),
    );
    const marked = [key(0), ...spots.slice(0, MARKED_STEPS + 1), spots.at(-1)];
    chart.draw(
      "dots",
      "circle",
      marked.map((spot) => disc(spot, 3.5)),
    );
    const word = (text, k) => ({ x: key(k)[0] + 9, y: key(k)[1], text });
    chart.draw("key", "text", ["σ", "τ"].map(word));
  }

  function draw() {
    const { panel } = map;
    map.begin(x);
    map.drawSprings(problem, x);
    panel.draw(
      "trace",
      "line",
      (from ?? []).map((point, i) => segment(panel.at(point), panel.at(x[i]))),
    );
    map.drawPoints(x);
    drawChart();
    const sandwich = steps.at(-1) ?? [problem.stress(x), NaN, NaN];
    for (const [k, value] of sandwich.entries()) {
      showSandwich[k](significant(value < 1e-13 * problem.total ? 0 : value, 5)); // rounding error
    }
    showStress1(fixed(problem.stress1(x), 3));
    set(play, { text: playing ? "Pause" : "Play" });
    const resting = !frame.clock.running && map.handles.held === null;
    frame.say(!playing ? "Paused. Step, or play." : resting ? "At rest: the springs balance." : "");
  }

  function reset() {
    [x, playing, from, steps] = [start, true, null, []];
    step();
  }

  return { draw, reset };
}
