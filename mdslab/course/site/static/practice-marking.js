// Marks the steps of a practice problem, as mdslab/workbook/practice/marking.py does.
// A learner's entry for a step is a list of texts, row by row.

const OPERATIONS = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "**": (a, b) => a ** b,
  "<": (a, b) => Number(a < b),
  "<=": (a, b) => Number(a <= b),
};

/** Work out a formula that tracing.py recorded. */
function evaluate(formula, given) {
  if (!Array.isArray(formula)) return formula;
  const [sign, left, right] = formula;
  if (sign === "given") return given[left][right];
  return OPERATIONS[sign](evaluate(left, given), evaluate(right, given));
}

function numbersIn(texts) {
  try {
    const numbers = texts.map((text) => window.readings(text, true)[0]);
    return numbers.every(Number.isFinite) ? numbers : null;
  } catch {
    return null;
  }
}

function inRows(numbers, width) {
  const starts = numbers.map((_, k) => k).filter((k) => k % width === 0);
  return starts.map((start) => numbers.slice(start, start + width));
}

function distancesOf(numbers, shape) {
  const rows = inRows(numbers, shape[1] ?? 1);
  const between = (a, b) => Math.hypot(...a.map((value, k) => value - b[k]));
  return rows.flatMap((row, i) => rows.slice(i + 1).map((other) => between(row, other)));
}

/** Return a known answer in which each column has the sign that is nearest to the learner's. */
function withSignsOf(numbers, known, width) {
  const [{ shape, values }] = known.parts;
  const agreement = (column) =>
    numbers.reduce((sum, value, k) => sum + (k % width === column ? value * values[k] : 0), 0);
  const signed = values.map((value, k) => (agreement(k % width) < 0 ? -value : value));
  return { ...known, parts: [{ shape, values: signed }] };
}

/** Judge numbers against the step's key, or against the `carried` ones if there are any. */
function judgeNumbers(step, numbers, carried) {
  const compared = (values) => (step.isMap ? distancesOf(values, step.shape) : values);
  const width = step.shape[1] ?? 1;
  let known = step.key.known;
  if (carried) {
    known = [{ ...known[0], parts: [{ ...known[0].parts[0], values: compared(carried) }] }];
  }
  if (step.anySigns) known = known.map((answer) => withSignsOf(numbers, answer, width));
  const nested = step.isMap || step.shape.length < 2 ? compared(numbers) : inRows(numbers, width);
  const text = JSON.stringify(step.shape.length ? nested : numbers[0]);
  const { outcome, reply } = window.verdict(text, { ...step.key, known });
  return { outcome, reply: step.isMap ? reply.split("\n")[0] : reply };
}

function judgeStep(step, texts, numbers) {
  if (texts.some((text) => !text.trim())) return { outcome: "untried", reply: "" };
  if (step.choices) return window.verdict(texts[0], step.key);
  if (numbers) return judgeNumbers(step, numbers);
  return { outcome: "wrong", reply: "Each box takes one number, such as -2, 3.5 or 7/2." };
}

function followsFrom(step, texts, numbers, carried) {
  if (step.choices) return texts[0] === (carried[0] ? "yes" : "no");
  return numbers !== null && judgeNumbers(step, numbers, carried).outcome === "right";
}

function markSteps(steps, entries, tooLarge) {
  const ours = Object.fromEntries(steps.map((step) => [step.name, step.answer]));
  const own = {}; // the learner's numbers, for the steps where they are not ours
  const moderate = (numbers) => (numbers?.every((x) => Math.abs(x) < tooLarge) ? numbers : null);
  return steps.map((step, k) => {
    const numbers = step.choices ? null : numbersIn(entries[k]);
    const used = step.uses.map((name) => own[name] ?? ours[name]);
    const isCarried = step.follows && step.uses.some((name) => name in own);
    const carried = isCarried ? moderate(step.follows.map((one) => evaluate(one, used))) : null;
    let { outcome, reply } = judgeStep(step, entries[k], numbers);
    if (outcome === "wrong" && carried && followsFrom(step, entries[k], numbers, carried)) {
      outcome = "follows";
    }
    const kept = outcome === "untried" ? carried : moderate(numbers);
    if (outcome !== "right" && kept) own[step.name] = kept;
    const [message, ...detail] = reply.replace("✗ Not yet. ", "").split("\n");
    return { step, outcome, message, detail };
  });
}

/** Return the outcome, the lines of the reply, each step's outcome, and the hints to offer. */
window.practiceReply = ({ steps }, entries, { words, tooLarge }) => {
  const marks = markSteps(steps, entries, tooLarge);
  const filled = (text, values) => text.replace(/\{(\w+)\}/g, (_, name) => values[name]);
  const sentence = (key, mark) => filled(words[key], { ...mark, step: mark.step.label });
  const tried = marks.filter((mark) => mark.outcome !== "untried");
  const wrong = marks.find((mark) => mark.outcome === "wrong");
  const left = marks.filter((mark) => mark.outcome !== "right");
  const hints = (wrong ?? left[0])?.step.hints ?? [];
  const about = { hints, outcomes: marks.map((mark) => mark.outcome) };
  if (wrong) {
    const others = tried.filter((mark) => mark !== wrong).map((m) => sentence(m.outcome, m));
    const lines = [`✗ Not yet. ${sentence("first", wrong)}`, ...wrong.detail, ...others];
    return { outcome: "wrong", lines, ...about };
  }
  if (!tried.length) {
    return { outcome: "untried", lines: ["○ Not tried yet. Fill every box of a step."], ...about };
  }
  const counts = { right: tried.length, steps: marks.length, step: left[0]?.step.label };
  const message = left.length ? filled(words.some, counts) : words.all;
  return { outcome: "right", lines: [`✓ Right. ${message}`], ...about };
};
