// Chapter 3. Turn a line through a cloud. The strain of the shadows never goes below the bound.

import { disc, polyline, segment } from "mdslab/drawing/elements.js";
import { Handles } from "mdslab/drawing/handles.js";
import { Labels } from "mdslab/drawing/labels.js";
import { fixed } from "mdslab/drawing/numbers.js";
import { gram, strain } from "mdslab/maths/classical.js";
import { dot, eigenvalues, inner, norm, range, times } from "mdslab/maths/matrices.js";

const direction = (degrees) => [Math.cos, Math.sin].map((f) => f((degrees * Math.PI) / 180));
const modulo = (value, period) => ((value % period) + period) % period;
/** The shorter way from one line to another. A line is itself again after half a turn. */
const turnBetween = (from, to) => modulo(to - from + 90, 180) - 90;

export function projection(frame, { x, degrees: start }) {
  const b = gram(x);
  const [larger, smaller] = eigenvalues(b);
  const bound = smaller ** 2;
  const shadows = (angle) => x.map((point) => [dot(point, direction(angle))]);
  const strains = range(181).map((angle) => strain(b, shadows(angle)));
  const best = strains.indexOf(Math.min(...strains));
  const radius = 1.12 * Math.max(...x.map(norm));
  let degrees; // a whole number, of any size
  let explored; // the least and the greatest that it has been

  frame.invite("Turn the line by either end. The projections on it are a map in one dimension.");
  const showStrain = frame.readout("strain ‖B − xxᵀ‖²");
  const showKept = frame.readout("variance kept");
  const showEigenvalues = frame.readout("eigenvalues of B");
  const showAngle = frame.readout("angle");
  const turning = {
    grab: () => frame.clock.stop(),
    nudge: (_, [right, down]) => turnBy(right - down),
  };
  const cloud = frame.panel("The cloud and the line", "map");
  const labels = new Labels(cloud);
  const ends = new Handles(cloud, ["One end of the line", "The other end of the line"], {
    ...turning,
    invited: 0,
    move: (_, [a, c]) => turnBy(turnBetween(degrees, (Math.atan2(c, a) * 180) / Math.PI)),
  });
  const chart = frame.panel("Strain against the angle of the line", "chart");
  const marker = new Handles(chart, ["The angle"], {
    ...turning,
    move: (_, [angle]) => turnBy(Math.min(angle, 179) - modulo(degrees, 180)),
  });
  frame.button("Show the best line", () => {
    frame.untouched = false;
    frame.clock.run(() => {
      turnBy(Math.sign(turnBetween(degrees, best)));
      return turnBetween(degrees, best) !== 0;
    }, 50);
  });

  function turnBy(angle) {
    degrees += Math.round(angle);
    explored = [Math.min(explored[0], degrees), Math.max(explored[1], degrees)];
  }

  function drawCloud() {
    const along = (length) => times(direction(degrees), length);
    const tips = [along(radius), along(-radius)];
    cloud.asMap([radius, radius]);
    const spots = x.map((point) => cloud.at(point));
    const feet = shadows(degrees).map(([length]) => cloud.at(along(length)));
    cloud.draw("grid", "circle", [disc(cloud.at([0, 0]), radius * cloud.scale[0])]);
    cloud.draw(
      "rule",
      "line",
      spots.map((spot, i) => segment(spot, feet[i])),
    );
    cloud.draw("curve", "line", [segment(...tips.map((tip) => cloud.at(tip)))]);
    cloud.draw(
      "dots",
      "circle",
      spots.map((spot) => disc(spot, 4)),
    );
    cloud.draw(
      "rings",
      "circle",
      feet.map((foot) => disc(foot, 3.5)),
    );
    labels.draw([...tips, ...x], [], ends);
    ends.draw(tips);
  }

  function drawChart(angle) {
    const ticks = [0, 45, 90, 135, 180].map((at) => [at, `${at}°`]);
    chart.asChart(
      { name: "angle of the line", end: 180, ticks },
      { name: "strain", end: 1.08 * Math.max(...strains) },
    );
    const [[left, floor], [right, bottom]] = [chart.at([0, bound]), chart.at([180, 0])];
    chart.draw("barred", "rect", [
      { x: left, y: floor, width: right - left, height: bottom - floor },
    ]);
    const text = `Eckart–Young bound ${fixed(bound)}`;
    chart.draw("bound", "text", [{ x: right - 2, y: floor - 11, text }]);
    const seen = (at) => modulo(at - explored[0], 180) <= explored[1] - explored[0];
    const piece = (at) => polyline([at, at + 1].map((end) => chart.at([end, strains[end]])));
    const known = range(180).filter((at) => seen(at) && seen(at + 1));
    chart.draw("curve", "path", [{ d: known.map(piece).join("") }]);
    marker.draw([[angle, strains[angle]]]);
  }

  function comment(angle) {
    const dropping = (kept, dropped) =>
      `It keeps the eigenvalue ${fixed(kept)} and drops ${fixed(dropped)}, so the strain is ${fixed(dropped)}².`;
    if (angle === best) return `This is the best line. ${dropping(larger, smaller)}`;
    if (angle === (best + 90) % 180) return `This is the worst line. ${dropping(smaller, larger)}`;
    return "";
  }

  function draw() {
    const angle = modulo(degrees, 180);
    drawCloud();
    drawChart(angle);
    showStrain(fixed(strains[angle]));
    showKept(`${fixed((100 * inner(shadows(angle), shadows(angle))) / inner(x, x), 1)}%`);
    showEigenvalues(`${fixed(larger)} and ${fixed(smaller)}`);
    showAngle(`${angle}°`);
    frame.say(comment(angle));
  }

  return { draw, reset: () => ([degrees, explored] = [start, [start, start]]) };
}
