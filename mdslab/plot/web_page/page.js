// The map of `mdslab fit --plot map.html`. A name is only ever set as text, never as HTML.

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const [map, tip, search] = ["map", "tip", "search"].map(byId);

const REACH = 14; // pixels within which the pointer names a point
const MARGIN = 56; // pixels round the points, for names and ticks
const MOST_NAMES = 60; // with more points in view, only those that were found are named
const MOST_LISTED = 5; // names in the tip and beside the search box
const LINE_HEIGHT = 16; // pixels
// biome-ignore format: from a point to its name: above, below, right, left, and then the corners
const SIDES = [[0, -1], [0, 1], [1, 0], [-1, 0], [0.8, -1], [-0.8, -1], [0.8, 1], [-0.8, 1]];
// biome-ignore format: Unicode does not split these into a plain letter and an accent
const PLAIN_LETTERS = {
  æ: "ae", đ: "d", ð: "d", ħ: "h", ı: "i", ł: "l", ø: "o", œ: "oe", ß: "ss", þ: "th",
};
const RADIUS = Math.min(5, Math.max(2.2, 60 / Math.sqrt(data.points.length)));
const CORNERS = [24, 4, 3, 5, 6]; // of the shapes that tell groups apart; 24 looks round

const view = { x: 0, y: 0, scale: 1 }; // the place at the center, and pixels per unit
let size = map.getBoundingClientRect();
let found = [];
let dragging = false;

function add(parent, tag, attributes = {}, text = "") {
  const element = document.createElementNS(map.namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.textContent = text;
  return parent.appendChild(element);
}

function addMark(parent, [fill, shape], radius) {
  const count = CORNERS[shape % CORNERS.length];
  const reach = radius * (1 + 1 / count); // so that all shapes look equally large
  const corners = Array.from({ length: count }, (_, k) => {
    const angle = (2 * Math.PI * k) / count;
    return `${(reach * Math.sin(angle)).toFixed(2)},${(-reach * Math.cos(angle)).toFixed(2)}`;
  });
  return add(parent, "path", { d: `M${corners.join("L")}Z`, fill });
}

const marks = data.looks.map((look) => addMark(byId("points"), look, RADIUS));

function toPixels([x, y]) {
  return [size.width / 2 + (x - view.x) * view.scale, size.height / 2 - (y - view.y) * view.scale];
}

function isInView([x, y]) {
  return x >= 0 && x <= size.width && y >= 0 && y <= size.height;
}

function showAll() {
  size = map.getBoundingClientRect();
  const [across, up] = [0, 1].map((axis) => {
    const values = data.points.map((point) => point[axis]).sort((a, b) => a - b);
    return { middle: (values[0] + values.at(-1)) / 2, span: values.at(-1) - values[0] };
  });
  view.x = across.middle;
  view.y = up.middle;
  view.scale = Math.min(
    (size.width - 2 * MARGIN) / across.span,
    (size.height - 2 * MARGIN) / up.span,
  );
  draw();
}

function draw() {
  const places = data.points.map(toPixels);
  for (const [i, mark] of marks.entries())
    mark.setAttribute("transform", `translate(${places[i]})`);
  drawTicks();
  drawNames(places);
  tip.hidden = true;
}

/** Both axes get the same step, since they have the same scale. */
function drawTicks() {
  const layer = byId("ticks");
  layer.replaceChildren();
  const wanted = 90 / view.scale;
  const power = 10 ** Math.floor(Math.log10(wanted));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= wanted);
  const ticks = (middle, pixels) => {
    const half = (pixels / 2 - 40) / view.scale;
    const first = Math.ceil((middle - half) / step);
    const count = Math.floor((middle + half) / step) - first + 1;
    return Array.from({ length: count }, (_, k) => Number(((first + k) * step).toPrecision(10)));
  };
  for (const value of ticks(view.x, size.width)) {
    const [x] = toPixels([value, 0]);
    add(layer, "line", { x1: x, x2: x, y1: 0, y2: size.height - 36 });
    add(layer, "text", { x, y: size.height - 22 }, value);
  }
  add(layer, "text", { x: size.width / 2, y: size.height - 4 }, data.axes[0]);
  if (data.axes.length === 1) return;
  const upright = (x, y) => ({ transform: `translate(${x},${y}) rotate(-90)` });
  for (const value of ticks(view.y, size.height)) {
    const [, y] = toPixels([0, value]);
    add(layer, "line", { x1: 36, x2: size.width, y1: y, y2: y });
    add(layer, "text", upright(30, y), value);
  }
  add(layer, "text", upright(12, size.height / 2), data.axes[1]);
}

/** Name the points that were found, or else all in view if they are few. */
function drawNames(places) {
  const layer = byId("names");
  layer.replaceChildren();
  const inView = [...places.keys()].filter((i) => isInView(places[i]));
  const foundInView = found.filter((i) => isInView(places[i]));
  // In a crowd only the points that were found matter, and the others are faded.
  const prominent = inView.length > MOST_NAMES ? foundInView : inView;
  const taken = prominent.map((i) => boxAt(...places[i], RADIUS + 1, RADIUS + 1));
  for (const i of (found.length ? foundInView : prominent).slice(0, MOST_NAMES)) {
    const text = add(layer, "text", { class: found.length ? "found" : "" }, data.names[i]);
    const box = boxesAround(places[i], text.getComputedTextLength() / 2 + 2).find((candidate) =>
      taken.every((other) => !overlap(candidate, other)),
    );
    if (box) {
      taken.push(box);
      text.setAttribute("x", box.x);
      text.setAttribute("y", box.y);
    } else text.remove(); // it would hide a point or a name, and zooming in makes room
  }
}

function boxAt(x, y, halfWidth, halfHeight) {
  return { x, y, halfWidth, halfHeight };
}

function overlap(a, b) {
  return (
    Math.abs(a.x - b.x) < a.halfWidth + b.halfWidth &&
    Math.abs(a.y - b.y) < a.halfHeight + b.halfHeight
  );
}

/** The places for a point's name, the most readable first, each pushed inside the frame. */
function boxesAround([x, y], halfWidth) {
  const [across, up] = [halfWidth + RADIUS + 2, LINE_HEIGHT / 2 + RADIUS + 2];
  return SIDES.map(([right, down]) => {
    const middle = Math.min(Math.max(x + right * across, halfWidth), size.width - halfWidth);
    return boxAt(middle, y + down * up, halfWidth, LINE_HEIGHT / 2);
  });
}

function describe(objects, separator) {
  const named = objects.slice(0, MOST_LISTED).map((i) => {
    return data.heading ? `${data.names[i]} (${data.heading}: ${data.traits[i]})` : data.names[i];
  });
  if (objects.length > MOST_LISTED) named.push(`and ${objects.length - MOST_LISTED} more`);
  return named.join(separator);
}

function pointerAt(event) {
  const box = map.getBoundingClientRect();
  return [event.clientX - box.left, event.clientY - box.top];
}

/** Name the nearest point, and any that it hides. */
function nameNearest(event) {
  const [x, y] = pointerAt(event);
  const places = data.points.map(toPixels);
  const gaps = places.map((place) => Math.hypot(place[0] - x, place[1] - y));
  const nearest = gaps.reduce((best, gap, i) => (gap < gaps[best] ? i : best), 0);
  tip.hidden = gaps[nearest] > REACH;
  if (tip.hidden) return;
  const [left, top] = places[nearest];
  const hidden = [...places.keys()].filter(
    (i) => i !== nearest && Math.hypot(places[i][0] - left, places[i][1] - top) < 0.5,
  );
  tip.textContent = describe([nearest, ...hidden], "\n");
  const goesLeft = left > size.width / 2;
  tip.style.left = goesLeft ? "" : `${left + 10}px`;
  tip.style.right = goesLeft ? `${size.width - left + 10}px` : "";
  tip.style.top = `${Math.max(0, top - tip.offsetHeight - 6)}px`;
}

function zoom(event, factor) {
  const [x, y] = pointerAt(event);
  const shift = (1 - 1 / factor) / view.scale; // keeps the place under the pointer where it is
  view.x += (x - size.width / 2) * shift;
  view.y -= (y - size.height / 2) * shift;
  view.scale *= factor;
  draw();
}

/** Case, accents, apostrophes and hyphens do not matter: "lodz" finds Łódź. */
function plain(text) {
  return text
    .toLowerCase()
    .replace(/['‘’ʻʼ`´]/gu, "")
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .replace(/\p{L}/gu, (letter) => PLAIN_LETTERS[letter] ?? letter)
    .replace(/[\s\p{Pd}]+/gu, " ")
    .trim();
}

const plainNames = data.names.map(plain);

function find() {
  const wanted = plain(search.value);
  const matches = [...plainNames.keys()].filter((i) => wanted && plainNames[i].includes(wanted));
  // A whole name comes first, so that "site 1" is not lost among "site 10" and "site 11".
  found = matches.sort((i, j) => (plainNames[j] === wanted) - (plainNames[i] === wanted));
  for (const mark of marks) mark.classList.remove("found");
  for (const i of found) {
    marks[i].classList.add("found");
    byId("points").append(marks[i]); // on top of the others
  }
  byId("points").classList.toggle("searching", wanted !== "");
  const report = found.length ? `Found ${describe(found, ", ")}` : "No name holds that.";
  byId("found").textContent = wanted ? report : "";
  if (found.length && !isInView(toPixels(data.points[found[0]]))) {
    [view.x, view.y] = data.points[found[0]];
  }
  draw();
}

if (data.heading) byId("legend").append(`${data.heading}:`);
for (const [name, look] of data.legend) {
  const entry = byId("legend").appendChild(document.createElement("span"));
  addMark(add(entry, "svg", { viewBox: "-7 -7 14 14", width: 13, height: 13 }), look, 5);
  entry.append(` ${name}`);
}

map.addEventListener("pointerdown", (event) => {
  dragging = pointerAt(event);
  map.setPointerCapture(event.pointerId);
  nameNearest(event);
});
map.addEventListener("lostpointercapture", () => {
  dragging = false;
});
map.addEventListener("pointermove", (event) => {
  if (dragging) {
    const [x, y] = pointerAt(event);
    view.x -= (x - dragging[0]) / view.scale;
    view.y += (y - dragging[1]) / view.scale;
    dragging = [x, y];
    draw();
  }
  nameNearest(event);
});
map.addEventListener("wheel", (event) => {
  event.preventDefault();
  zoom(event, event.deltaY < 0 ? 1.25 : 0.8);
});
map.addEventListener("dblclick", (event) => zoom(event, 2));
search.addEventListener("input", find);
byId("reset").addEventListener("click", showAll);
window.addEventListener("resize", showAll);
showAll();
