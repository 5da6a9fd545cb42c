// What every figure has round it: a title, live numbers, panels, buttons and a line of comment.

import { Clock } from "./clock.js";
import { add, set } from "./elements.js";
import { Panel } from "./panel.js";

/**
 * Replace the still in `host` by a live figure.
 *
 * `build(frame, data)` adds the figure's parts to the frame, and returns two functions: `reset`
 * puts its state to the start, and `draw` shows that state. The frame calls `draw` after each event.
 */
export function mount(host, build, { title, style, data }) {
  if (host.shadowRoot) return; // JupyterLab may run an output's script again
  const frame = new Frame(host, title, style);
  frame.start(build(frame, data));
}

class Frame {
  /** Whether the learner has yet to take hold of anything. */
  untouched = true;
  #panels = [];
  #parts = {};
  #draw = null;

  constructor(host, title, style) {
    const root = host.attachShadow({ mode: "open" });
    add(root, "style", { text: style });
    add(root, "slot"); // the still, which takes the figure's place on paper
    this.element = add(root, "div", { role: "group", "aria-label": title });
    set(this.element, { class: "frame", "data-name": host.dataset.handsOn });
    add(this.element, "p", { class: "title", text: title });
    for (const name of ["invitation", "readouts", "panels", "footer", "keys"]) {
      this.#parts[name] = add(this.element, "div", { class: name });
    }
    for (const name of ["buttons", "comment"]) {
      this.#parts[name] = add(this.#parts.footer, "div", { class: name });
    }
    set(this.#parts.comment, { role: "status" });
    set(this.#parts.keys, { text: "Arrow keys move it, further with Shift. Enter lets go." });
    this.clock = new Clock(host, () => this.redraw());
    // A change of theme changes the colour that the probe inherits, and its transition tells us so.
    // If the page is hidden meanwhile, as JupyterLab's is, its animation plays again instead.
    this.probe = add(root, "span", { class: "probe" });
    for (const type of ["transitionend", "animationend"]) {
      this.probe.addEventListener(type, () => this.#adapt());
    }
    new IntersectionObserver(() => this.#adapt()).observe(host); // out of sight, neither may run
    // These keys press our buttons. JupyterLab would take them to edit the cell or to scroll.
    root.addEventListener("keydown", (event) => {
      if (["Enter", " "].includes(event.key) && !event.shiftKey) event.stopPropagation();
    });
    // A browser takes a handle that a script has focused for one that the keyboard has reached.
    for (const type of ["pointerdown", "keydown"]) {
      const note = () => this.element.classList.toggle("by-pointer", type === "pointerdown");
      root.addEventListener(type, note, { capture: true });
    }
  }

  start({ reset, draw }) {
    this.button("Reset", () => {
      this.clock.stop();
      this.untouched = true;
      this.say("");
      reset();
    });
    reset();
    this.#draw = draw;
    this.#adapt();
    const sizes = new ResizeObserver(() => this.#adapt());
    for (const panel of this.#panels) sizes.observe(panel.box);
  }

  invite(text) {
    set(this.#parts.invitation, { text });
  }

  say(text) {
    set(this.#parts.comment, { text });
  }

  /** Add a live number, and return the function that sets it. A screen reader speaks the first. */
  readout(name) {
    const first = !this.#parts.readouts.children.length;
    const label = add(this.#parts.readouts, "label");
    add(label, "span", { text: name });
    const output = add(label, "output", { "aria-live": first ? "polite" : "off" });
    return (text) => set(output, { text });
  }

  button(text, action) {
    const button = add(this.#parts.buttons, "button", { type: "button", text });
    button.addEventListener("click", () => {
      action();
      this.redraw();
    });
    return button;
  }

  /** Add a place for HTML among the panels. */
  box(kind) {
    return add(this.#parts.panels, "div", { class: kind });
  }

  /** Add a drawing. `label` describes it, and `kind` is its class in the style sheet. */
  panel(label, kind) {
    this.#panels.push(new Panel(this, this.box(`panel ${kind}`), label));
    return this.#panels.at(-1);
  }

  redraw() {
    set(this.#parts.readouts, { "aria-busy": this.clock.running });
    // A figure that is folded away or in a hidden tab has no size to draw in.
    if (this.#panels.every((panel) => panel.width > 0)) this.#draw();
  }

  /** Fit in with the page: its theme, and the room that it gives. */
  #adapt() {
    const around = getComputedStyle(this.probe);
    const [red, green, blue] = around.color.match(/[\d.]+/g)?.map(Number) ?? [];
    this.element.classList.toggle("dark", red + green + blue > 3 * 128);
    this.element.classList.toggle("page", around.getPropertyValue("--hands-on-page") !== "");
    for (const panel of this.#panels) panel.measure();
    this.redraw();
  }
}
