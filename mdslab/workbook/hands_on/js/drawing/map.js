// A map of named points that can be dragged, and the springs between them.

import { centered, mean, transpose } from "../maths/matrices.js";
import { segment } from "./elements.js";
import { Handles } from "./handles.js";
import { Labels } from "./labels.js";

const MOST_SPRINGS = 150;

export const SPRING_KEY = "Red springs are too long, dashed blue ones too short.";

export class DraggedMap {
  /** `reach` is how far the view goes at least, across and up. `actions` are those of `Handles`. */
  constructor(frame, names, { reach, unit, ...actions }) {
    this.panel = frame.panel("The map", "map");
    this.handles = new Handles(this.panel, names, actions);
    this.labels = new Labels(this.panel);
    Object.assign(this, { names, reach, unit });
  }

  /** Choose the view. This comes first, and `drawPoints` last, so that the points lie on top. */
  begin(points) {
    const { held } = this.handles;
    this.panel.asMap(this.reach, points);
    if (held !== null && points.length) this.panel.zoomOutAround(points[held], points);
    if (this.unit !== undefined) this.panel.drawScale(this.unit);
  }

  /** Draw each spring as wide as its error. Those of the active point stand out. */
  drawSprings(problem, x) {
    const { panel } = this;
    const { active } = this.handles;
    const errors = problem.errors(x);
    const typical = mean(problem.pairs.map(([i, j]) => problem.delta[i][j]));
    const isOwn = (pair) => pair.includes(active);
    const size = ([i, j]) => Math.abs(errors[i][j]);
    // More would be a thicket, and slow to draw.
    const shown = problem.pairs
      .toSorted((a, b) => isOwn(b) - isOwn(a) || size(b) - size(a))
      .slice(0, MOST_SPRINGS)
      .reverse();
    const ends = ([i, j]) => segment(panel.at(x[i]), panel.at(x[j]));
    const slack = ([i, j]) => ({
      ...ends([i, j]),
      class: problem.weights[i][j] > 1 ? "stiff" : null,
    });
    const strained = ([i, j]) => ({
      ...ends([i, j]),
      class: errors[i][j] > 0 ? "long" : "short",
      "stroke-width": Math.min((9 * size([i, j])) / typical, 4.5) * Math.min(15 / x.length, 1),
      "stroke-opacity": active === null ? 0.5 : isOwn([i, j]) ? 1 : 0.22,
    });
    panel.draw("slack", "line", shown.map(slack));
    panel.draw("springs", "line", shown.map(strained));
  }

  /** Draw the points, and a line of the class `kind` between the two of `pair`, if there is one. */
  drawPoints(x, pair = null, kind = null) {
    const { panel, handles } = this;
    const ends = pair?.map((k) => panel.at(x[k]));
    panel.draw("pair", "line", pair ? [{ ...segment(...ends), class: kind }] : []);
    this.labels.draw(x, this.names, handles);
    handles.draw(x, pair ?? []);
  }
}

/** A `reach` that shows all of X, times `margin`, with room to pull even if X is a line. */
export function reachOf(x, margin) {
  const [across, up] = transpose(x).map((axis) => margin * Math.max(...axis.map(Math.abs)));
  return [across, Math.max(up, across / 2)];
}

/** As many points as X has, at random within `reach`. */
export const scrambled = (x, reach) =>
  centered(x.map(() => reach.map((size) => 1.6 * size * (Math.random() - 0.5))));
