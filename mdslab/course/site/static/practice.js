// Shows the practice problems that practice.py drew. What is typed stays in this browser's
// localStorage, as "mdslab-practice:KIND": {"place": which problem, "entries": [[text, …], …]}.

function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function fold(kind, title, innerHTML, ...more) {
  const parts = [element("summary", {}, title), element("div", { innerHTML }), ...more];
  return element("details", { className: `fold ${kind}-fold` }, ...parts);
}

/** Each hint lies within the one before. */
function hintFolds(hints, k = 0) {
  if (k === hints.length) return [];
  return [fold("hint", `Hint ${k + 1} of ${hints.length}`, hints[k], ...hintFolds(hints, k + 1))];
}

function boxesFor(step) {
  if (step.choices) {
    const options = ["", ...step.choices].map((word) => element("option", {}, word));
    return [element("select", { ariaLabel: step.label }, ...options)];
  }
  const [rows, columns] = [1, 1, ...step.shape].slice(-2);
  return Array.from({ length: rows * columns }, (_, k) => {
    const place = `row ${Math.floor(k / columns) + 1}, column ${(k % columns) + 1}`;
    const ariaLabel = `${step.label} ${rows > 1 ? place : `number ${k + 1}`}`;
    return element("input", { ariaLabel, autocomplete: "off", spellcheck: false });
  });
}

function stepView(step, boxes) {
  const grid = element("div", { className: step.shape.length > 1 ? "boxes matrix" : "boxes" });
  grid.style.setProperty("--columns", step.shape.at(-1) ?? 1);
  grid.append(...boxes);
  const ask = element("div", { innerHTML: step.ask });
  return element("div", { className: "practice-step" }, ask, grid);
}

/** A browser may refuse storage. The problems then work as well, but are forgotten. */
function storedPractice(name, state) {
  try {
    if (state) localStorage.setItem(`mdslab-practice:${name}`, JSON.stringify(state));
    return JSON.parse(localStorage.getItem(`mdslab-practice:${name}`)) ?? {};
  } catch {
    return {};
  }
}

function showProblem(form, kind, { place = 0, entries = [] }) {
  const problem = kind.problems[place % kind.problems.length];
  const boxes = problem.steps.map(boxesFor);
  const views = problem.steps.map((step, k) => stepView(step, boxes[k]));
  const typed = () => boxes.map((group) => group.map((box) => box.value));
  for (const [k, group] of boxes.entries())
    for (const [j, box] of group.entries()) box.value = entries[k]?.[j] ?? "";

  const output = element("output");
  const another = element("button", { type: "button", className: "another" }, "Another problem");
  const heading = `Problem ${problem.seed} of ${kind.problems.length}`;
  form.replaceChildren(
    element("p", { className: "practice-title" }, heading),
    element("div", { innerHTML: problem.question }),
    ...views,
    element("div", { className: "actions" }, element("button", {}, "Check"), another),
    output,
    fold("working", "Show the working", problem.working),
  );

  function show({ outcome = "", lines = [], hints = [], outcomes = [] }) {
    output.dataset.outcome = outcome;
    output.replaceChildren(...lines.map((line) => element("p", {}, line)), ...hintFolds(hints));
    for (const [k, view] of views.entries()) view.dataset.outcome = outcomes[k] ?? "";
  }
  form.oninput = () => {
    show({});
    storedPractice(kind.name, { place, entries: typed() });
  };
  form.onsubmit = (event) => {
    event.preventDefault();
    show(window.practiceReply(problem, typed(), kind));
  };
  another.onclick = () => {
    storedPractice(kind.name, { place: place + 1 });
    showProblem(form, kind, { place: place + 1 });
    form.scrollIntoView({ block: "start" });
    form.querySelector("input, select").focus({ preventScroll: true });
  };
}

window.addPractice = (kind) => {
  for (const form of document.querySelectorAll("form.practice"))
    if (form.dataset.kind === kind.name) showProblem(form, kind, storedPractice(kind.name));
};

const formulaSheet = document.querySelector("#formula-sheet");
if (formulaSheet) {
  const button = element("button", { className: "print-sheet" }, "Print this sheet");
  const mode = document.documentElement.classList;
  button.onclick = () => {
    mode.add("sheet-only");
    window.print();
  };
  window.addEventListener("afterprint", () => mode.remove("sheet-only"));
  formulaSheet.querySelector("h2").after(button);
}
