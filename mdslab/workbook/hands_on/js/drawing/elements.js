// Making and updating elements. Words only ever go in as text, so no label can become markup.

/** Set attributes. The key `text` stands for the content, and the value null for no attribute. */
export function set(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name === "text") {
      if (element.textContent !== String(value)) element.textContent = value;
    } else if (value === null) {
      element.removeAttribute(name);
    } else if (element.getAttribute(name) !== String(value)) {
      element.setAttribute(name, value);
    }
  }
  return element;
}

export function add(parent, tag, attributes = {}) {
  const element =
    tag === "svg" || parent instanceof SVGElement
      ? document.createElementNS("http://www.w3.org/2000/svg", tag)
      : document.createElement(tag);
  return parent.appendChild(set(element, attributes));
}

/** Give `parent` a child for each set of attributes. Children are reused, and so keep the focus. */
export function fill(parent, tag, list) {
  while (parent.children.length > list.length) parent.lastChild.remove();
  for (const [k, attributes] of list.entries()) {
    set(parent.children[k] ?? add(parent, tag), { class: null, ...attributes });
  }
}

export const segment = ([x1, y1], [x2, y2]) => ({ x1, y1, x2, y2 });
export const disc = ([cx, cy], r) => ({ cx, cy, r });
export const polyline = (points) => (points.length ? `M${points.join("L")}` : "");
