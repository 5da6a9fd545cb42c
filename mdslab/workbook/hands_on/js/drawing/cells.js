// Tables whose cells stand for pairs, and can be pointed at or pressed.

import { pairs, range } from "../maths/matrices.js";
import { set } from "./elements.js";
import { ARROWS } from "./handles.js";
import { textWidth } from "./labels.js";
import { TEXT } from "./panel.js";

export class Cells {
  #cells = [];
  #pointed = null;
  #entry = 0; // the table is one stop for the Tab key, and the arrow keys move within it

  /** `press(pair)`, if given, makes the cells buttons. */
  constructor(panel, press = null) {
    this.panel = panel;
    this.press = press;
    const listen = (type, action) =>
      panel.svg.addEventListener(type, (event) => {
        action("cell" in event.target.dataset ? Number(event.target.dataset.cell) : null, event);
        panel.frame.redraw();
      });
    listen("pointerover", (k) => (this.#pointed = k));
    listen("pointerleave", () => (this.#pointed = null));
    listen("focusin", (k) => (this.#pointed = k));
    listen("focusout", () => (this.#pointed = null));
    listen("click", (k) => this.#choose(k));
    listen("keydown", (k, event) => this.#key(k, event));
  }

  /** The pair whose cell is pointed at, or null. */
  get pair() {
    return this.#cells[this.#pointed]?.pair ?? null;
  }

  /**
   * Each cell has its `pair`, `row`, `column`, `text`, a `label` for screen readers, a `tint` from −1
   * to 1, and a `kind` for the style sheet. The grid starts at `left`, `top`.
   */
  draw(cells, { left, top, width, height }) {
    const { panel } = this;
    this.#cells = cells;
    const corner = (cell) => ({ x: left + cell.column * width, y: top + cell.row * height });
    const box = (cell) => ({ ...corner(cell), width: width - 2, height: height - 2 });
    const tint = (cell) => ({
      ...box(cell),
      class: cell.tint > 0 ? "long" : "short",
      "fill-opacity": 0.6 * Math.min(Math.abs(cell.tint), 1),
    });
    const number = (cell) => ({
      x: corner(cell).x + width / 2 - 1,
      y: corner(cell).y + height / 2 - 1,
      class: cell.kind,
      text: cell.text,
    });
    const target = (cell, k) => ({
      ...box(cell),
      class: cell.kind,
      "data-cell": k,
      tabindex: k === this.#entry ? 0 : -1,
      role: this.press ? "button" : "img",
      "aria-label": cell.label,
    });
    panel.draw("tints", "rect", cells.map(tint));
    panel.draw("numbers", "text", cells.map(number));
    panel.draw("cells", "rect", cells.map(target));
    const size = Math.min(TEXT, (TEXT * (width - 4)) / textWidth(panel, "0000"));
    set(panel.layer("numbers"), { "font-size": size });
    set(panel.layer("cells"), { "aria-hidden": null });
  }

  #choose(k) {
    if (k !== null) this.press?.(this.#cells[k].pair);
  }

  #key(k, event) {
    const chooses = ["Enter", " "].includes(event.key) && !event.shiftKey;
    if (k === null || !(chooses || event.key in ARROWS)) return;
    event.preventDefault();
    event.stopPropagation();
    if (chooses) {
      this.#choose(k);
      return;
    }
    const [[right, down], { row, column }] = [ARROWS[event.key], this.#cells[k]];
    const next = this.#cells.findIndex(
      (to) => to.row === row + down && to.column === column + right,
    );
    if (next < 0) return;
    this.#entry = next;
    this.panel.layer("cells").children[next].focus();
  }
}

/** Draw a table as a road atlas does: a triangle, with each name at the end of its row. */
export function drawAtlas(cells, names, describe) {
  const { panel } = cells;
  const n = names.length;
  // The lowest rows leave the least room for a name, so the shortest names go there.
  const order = range(n).sort((i, j) => names[j].length - names[i].length);
  const width = (panel.width - textWidth(panel, names[order.at(-1)]) - 12) / (n - 1);
  const height = Math.min((panel.height - 8) / n, width);
  const [left, top] = [4, (panel.height - n * height) / 2];
  const all = pairs(n).map(([column, row]) => {
    const pair = [order[column], order[row]];
    return { pair, row, column, ...describe(pair) };
  });
  cells.draw(all, { left, top, width, height });
  const heading = (k, row) => ({
    x: left + row * width + 2,
    y: top + (row + 0.5) * height,
    text: names[k],
  });
  panel.draw("names", "text", order.map(heading));
  drawColourKey(panel, top + 4);
}

/** Say what the tints mean, in the corner that an atlas leaves empty. */
function drawColourKey(panel, top) {
  const meanings = { long: "too far apart", short: "too close" };
  const left = panel.width - textWidth(panel, meanings.long) - 20;
  const rows = Object.entries(meanings).map(([kind, text], k) => ({ kind, text, y: top + 19 * k }));
  const swatch = ({ kind, y }) => ({ x: left, y, width: 14, height: 14, class: kind });
  panel.draw("tints swatches", "rect", rows.map(swatch));
  panel.draw(
    "note",
    "text",
    rows.map(({ text, y }) => ({ x: left + 19, y: y + 7, text })),
  );
}
