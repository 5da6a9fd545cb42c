// A drawing in SVG, and the scale between its data and its own units.

import { range } from "../maths/matrices.js";
import { add, fill, segment, set } from "./elements.js";
import { clamp, roundBelow, significant } from "./numbers.js";

/** The height of text in a panel's units. A unit grows with the text, as on a projector. */
export const TEXT = 14;
const MAP_MARGIN = 22;
const MOST_ZOOM = 3; // how many times smaller a map may become while a point is held

export class Panel {
  width = 0;
  height = 0;
  /** While a point is held the scale stays as it is, so that the point stays under the pointer. */
  frozen = false;
  #layers = new Map();

  constructor(frame, box, label) {
    this.frame = frame;
    this.box = box;
    this.svg = add(box, "svg", { role: "group", "aria-label": label });
  }

  measure() {
    const style = getComputedStyle(this.box);
    const pixels = parseFloat(style.fontSize) / TEXT || 1;
    this.font = style.fontFamily;
    this.width = this.box.clientWidth / pixels;
    this.height = this.box.clientHeight / pixels;
    set(this.svg, { viewBox: `0 0 ${this.width} ${this.height}` });
  }

  /** The group whose class is `name`. Layers lie in the order in which they are first asked for. */
  layer(name) {
    if (!this.#layers.has(name)) {
      this.#layers.set(name, add(this.svg, "g", { class: name, "aria-hidden": true }));
    }
    return this.#layers.get(name);
  }

  draw(name, tag, list) {
    fill(this.layer(name), tag, list);
  }

  /** Use equal scales, and show the origin, `reach` to each side of it, and all of `points`. */
  asMap(reach, points = []) {
    if (this.frozen) return;
    const room = [this.width, this.height].map((size) => size / 2 - MAP_MARGIN);
    const needed = (axis) => Math.max(reach[axis], ...points.map((point) => Math.abs(point[axis])));
    const scale = Math.min(room[0] / needed(0), room[1] / needed(1));
    this.origin = [this.width / 2, this.height / 2];
    this.scale = [scale, -scale];
    this.edges = [10, 10, this.width - 10, this.height - 10];
    this.leastScale = scale / MOST_ZOOM;
  }

  /** Shrink a frozen map until it shows all of `points`. The point `pivot` stays where it is. */
  zoomOutAround(pivot, points) {
    const center = this.at(pivot);
    const fits = points.flatMap((point) =>
      this.at(point).map((value, axis) => {
        const inside = clamp(value, this.edges[axis], this.edges[axis + 2]);
        const isOut = Math.abs(value - inside) > 1;
        return isOut ? (inside - center[axis]) / (value - center[axis]) : 1;
      }),
    );
    const scale = Math.max(this.scale[0] * Math.min(...fits), this.leastScale);
    this.scale = [scale, -scale];
    this.origin = center.map((value, axis) => value - pivot[axis] * this.scale[axis]);
  }

  /** Draw axes. Each has a `name` and an `end`, and perhaps a `start` and [place, text] `ticks`. */
  asChart(across, up) {
    const [left, top, right, bottom] = [50, 30, this.width - 16, this.height - 42];
    const span = ({ start = 0, end }) => end - start;
    this.scale = [(right - left) / span(across), (top - bottom) / span(up)];
    this.origin = [
      left - (across.start ?? 0) * this.scale[0],
      bottom - (up.start ?? 0) * this.scale[1],
    ];
    this.edges = [left, top, right, bottom];
    const xs = (across.ticks ?? ticks(across)).map(([at, text]) => [this.at([at, 0])[0], text]);
    const ys = (up.ticks ?? ticks(up)).map(([at, text]) => [this.at([0, at])[1], text]);
    this.draw("grid", "line", [
      ...xs.map(([x]) => segment([x, top], [x, bottom])),
      ...ys.map(([y]) => segment([left, y], [right, y])),
    ]);
    const word = (x, y, anchor, text) => ({ x, y, "text-anchor": anchor, text });
    this.draw("note ticks", "text", [
      ...xs.map(([x, text]) => word(x, bottom + 13, "middle", text)),
      ...ys.map(([y, text]) => word(left - 6, y, "end", text)),
    ]);
    this.draw("names", "text", [
      word((left + right) / 2, bottom + 31, "middle", across.name),
      word(6, 12, "start", up.name),
    ]);
  }

  /** Draw a bar of a round length in the lower left corner of a map. */
  drawScale(unit) {
    const length = roundBelow(80 / this.scale[0]);
    const [end, y] = [10 + length * this.scale[0], this.height - 11];
    const text = `${significant(length, 1)} ${unit}`;
    this.draw("rule", "path", [{ d: `M10,${y - 4}v4H${end}v-4` }]);
    this.draw("note scale", "text", [{ x: end + 6, y: y - 2, text }]);
  }

  /** The path of y = f(x) across a chart, without the parts that lie above or below it. */
  graph(f) {
    const [left, top, right, bottom] = this.edges;
    let path = "";
    let drawing = false;
    for (let across = left; across <= right; across += 1) {
      const x = (across - this.origin[0]) / this.scale[0];
      const [, down] = this.at([x, f(x)]);
      const inside = down >= top && down <= bottom;
      if (inside) path += `${drawing ? "L" : "M"}${across},${down.toFixed(1)}`;
      drawing = inside;
    }
    return path;
  }

  /** Where in the panel a data point lies. */
  at(point) {
    return point.map((value, axis) => this.origin[axis] + value * this.scale[axis]);
  }

  /** The data point at a spot of the panel, or at the nearest spot that is within its edges. */
  dataAt(spot) {
    const inside = spot.map((value, axis) => clamp(value, this.edges[axis], this.edges[axis + 2]));
    return inside.map((value, axis) => (value - this.origin[axis]) / this.scale[axis]);
  }

  /** The spot of the panel at which a pointer event took place. */
  spotOf(event) {
    const { left, top, width } = this.svg.getBoundingClientRect();
    return [event.clientX - left, event.clientY - top].map(
      (pixels) => (pixels * this.width) / width,
    );
  }
}

function ticks({ start = 0, end }) {
  const step = roundBelow((end - start) / 2.5);
  const first = Math.ceil(start / step);
  const places = range(Math.floor(end / step) - first + 1).map((k) => (first + k) * step);
  return places.map((at) => [at, significant(at, 3, end < 1e4 ? "standard" : "compact")]);
}
