// Chapter 4. Pull a point while SMACOF runs, or take it step by step and watch the sandwich.

import { disc, polyline, segment, set } from "mdslab/drawing/elements.js";
import { DraggedMap, reachOf, SPRING_KEY, scrambled } from "mdslab/drawing/map.js";
import { clamp, fixed, significant } from "mdslab/drawing/numbers.js";
import { centered } from "mdslab/maths/matrices.js";
import { pulled, slid, stirred, unturned } from "mdslab/maths/pulling.js";
import { Problem } from "mdslab/maths/smacof.js";

const MARKED_STEPS = 12;
const ROUNDING = 1e-13; // as a share of Σwδ², a smaller stress or fall is rounding error

export function springs(frame, { names, unit, delta, weights, x: start, fitted, opensPlaying }) {
  const problem = new Problem(delta, weights);
  const reach = reachOf(fitted, 1.15);
  const lefts = start.map(([across]) => across);
  let x, playing;
  let from; // the map before the latest step that was asked for singly, or null
  let steps; // σ(Y), τ(X, Y) and σ(X) for each step since the map was last disturbed

  frame.invite(`Step, or play and pull a point. ${SPRING_KEY}`);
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
  const chart = frame.panel("Stress, step by step", "chart");
  const closeUp = frame.panel("The latest step, magnified", "chart");
  const play = frame.button("Play", () => setPlaying(!playing));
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
    chart.draw("loss", "path", [{ d: polyline(spots) }]);
    const marked = [...spots.slice(0, MARKED_STEPS + 1), spots.at(-1)];
    chart.draw(
      "dots",
      "circle",
      marked.map((spot) => ({ ...disc(spot, 4), class: "loss" })),
    );
  }

  /** Stretch the latest fall of stress to the full width, and mark where τ lies within it. */
  function drawCloseUp() {
    const seen = steps.findLast(([before, , after]) => before - after > ROUNDING * problem.total);
    const [before, tau, after] = seen ?? [];
    const share = seen ? (before - tau) / (before - after) : 0;
    const [left, right, y] = [24, closeUp.width - 24, 36];
    const split = left + share * (right - left);
    const bars = [
      { ...segment([left, y], [split, y]), class: "majorizer" },
      { ...segment([split, y], [right, y]), class: "loss" },
    ];
    const words = [
      { x: left, y: y + 19, class: "loss", text: "σ(Y)" },
      { x: clamp(split, left + 28, right - 28), y: y + 19, class: "majorizer", text: "τ" },
      { x: right, y: y + 19, class: "loss", text: "σ(X)" },
    ];
    const text = seen
      ? `Of the latest fall, τ guaranteed ${fixed(100 * share)}%.`
      : "No step has lowered stress yet.";
    closeUp.draw("names", "text", [{ x: 6, y: 12, text }]);
    closeUp.draw("fall", "line", seen ? bars : []);
    closeUp.draw("key middle", "text", seen ? words : []);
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
    drawCloseUp();
    const sandwich = steps.at(-1) ?? [problem.stress(x), NaN, NaN];
    for (const [k, value] of sandwich.entries()) {
      showSandwich[k](significant(value < ROUNDING * problem.total ? 0 : value, 5));
    }
    showStress1(fixed(problem.stress1(x), 3));
    set(play, { text: playing ? "Pause" : "Play" });
    const resting = !frame.clock.running && map.handles.held === null;
    frame.say(!playing ? "Paused. Step, or play." : resting ? "At rest: the springs balance." : "");
  }

  function reset() {
    [x, playing, from, steps] = [start, opensPlaying, null, []];
  }

  return { draw, reset };
}
