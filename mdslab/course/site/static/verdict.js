// Judges a typed answer as Exercise.judge does, by the key that answers.py writes.
// An array is { shape, values }, with its values row by row.

/** Return nested lists as an array, or null if its rows differ in length. */
function asArray(value) {
  if (!Array.isArray(value)) return { shape: [], values: [value] };
  const rows = value.map(asArray);
  if (rows.some((row) => row === null || `${row.shape}` !== `${rows[0].shape}`)) return null;
  return { shape: [rows.length, ...rows[0].shape], values: rows.flatMap((row) => row.values) };
}

/** Return how `given` differs from a known answer, or null if they agree. */
function differenceFrom(given, known, tolerance) {
  const parts = known.isTuple ? given : [given];
  if (!Array.isArray(parts) || parts.length !== known.parts.length) return { kind: "unreadable" };
  const arrays = parts.map(asArray);
  if (arrays.includes(null)) return { kind: "unreadable" };
  for (const [k, array] of arrays.entries()) {
    const found = arrayDifference(array, known.parts[k], tolerance);
    const part = arrays.length > 1 ? `Look at part ${k + 1} of your answer. ` : "";
    if (found) return { kind: found.kind, detail: part + (found.detail ?? "") };
  }
  return null;
}

function arrayDifference(given, { shape, values }, tolerance) {
  const wanted = values.map(Number);
  const squeezed = (lengths) => `${lengths.filter((length) => length !== 1)}`;
  if (squeezed(given.shape) !== squeezed(shape)) {
    return {
      kind: "shape",
      detail: `Expected ${inWords(shape)}, but got ${inWords(given.shape)}.`,
    };
  }
  const slack = tolerance * (Math.max(0, ...wanted.filter(Number.isFinite).map(Math.abs)) || 1);
  const gaps = wanted.map((value, k) =>
    Object.is(value, given.values[k]) ? 0 : Math.abs(value - given.values[k]),
  );
  if (gaps.every((gap) => gap <= slack)) return null;
  if (given.values.some((value, k) => !Number.isFinite(value) && gaps[k] !== 0))
    return { kind: "infinite" };
  if (wanted.length === 1) return { kind: "value" };
  const worst = gaps.indexOf(Math.max(...gaps));
  const entry = `row ${Math.floor(worst / shape[1]) + 1}, column ${(worst % shape[1]) + 1}`;
  const detail =
    shape.length > 1
      ? `Look first at ${entry}, counting from 1.`
      : `Look first at number ${worst + 1} in your list.`;
  return { kind: "value", detail };
}

/**
 * Return the relative error of numbers that were typed with few decimals, or else Infinity.
 * Without `alongTheWay`, they must be the known answer with fewer digits.
 */
function roundingError(given, known, tolerance, mostDecimals, alongTheWay = false) {
  const arrays = (known.isTuple ? given : [given]).map(asArray);
  const errors = arrays.map((array, k) => {
    const difference = arrayDifference(array, known.parts[k], tolerance);
    if (difference?.kind !== "value") return difference ? Infinity : 0;
    const wanted = known.parts[k].values.map(Number);
    const error = Math.max(...wanted.map((value, i) => Math.abs(value - array.values[i])));
    for (let decimals = 0; decimals < mostDecimals; decimals++) {
      const scale = 10 ** decimals;
      if (array.values.every((value) => Math.round(value * scale) / scale === value)) {
        const isRounded = alongTheWay ? decimals > 0 : error < 0.999 / scale;
        return isRounded ? error / Math.max(...wanted.map(Math.abs)) : Infinity;
      }
    }
    return Infinity;
  });
  return Math.max(...errors);
}

function inWords(shape) {
  if (shape.every((length) => length === 1)) return "one number";
  return shape.length === 1 ? `${shape[0]} numbers` : `a ${shape.join(" × ")} array`;
}

/** Return the outcome, and the reply: a line of `check`'s, and perhaps a second with details. */
window.verdict = (text, { known, replies, tolerance, rounding }) => {
  if (!text.trim() || text.includes("..."))
    return { outcome: "untried", reply: "○ Not tried yet. Type your answer in the box." };
  const wrong = (...lines) => ({ outcome: "wrong", reply: lines.join("\n").trim() });
  const matched = (k) =>
    k === 0 ? { outcome: "right", reply: known[0].reply } : wrong(known[k].reply);
  if (known[0].letter !== null) {
    const letter = text.replace(/^[\s()[\]{}.,"'“”‘’]+|[\s()[\]{}.,"'“”‘’]+$/g, "").toLowerCase();
    const k = known.findIndex((answer) => answer.letter === letter);
    return k < 0 ? wrong(replies.unreadable) : matched(k);
  }
  const isOneNumber = !known[0].isTuple && known[0].parts[0].values.length === 1;
  let readings;
  try {
    readings = window.readings(text, isOneNumber);
  } catch {
    return wrong(replies.unreadable, "The box reads numbers, + - * / ^, sqrt and brackets.");
  }
  const verdicts = readings.map((given) => {
    const differences = known.map((answer) => differenceFrom(given, answer, tolerance));
    if (differences.includes(null)) return matched(differences.indexOf(null));
    if (differences[0].kind === "value") {
      const error = roundingError(given, known[0], tolerance, rounding.mostDecimals);
      if (error <= rounding.well) return matched(0);
      if (error <= rounding.tooMuch) return wrong(replies.digits);
      const drift = roundingError(given, known[0], tolerance, rounding.mostDecimals, true);
      if (drift <= rounding.alongTheWay) return wrong(replies.alongTheWay);
    }
    return wrong(replies[differences[0].kind], differences[0].detail ?? "");
  });
  return verdicts.find((verdict) => verdict.outcome === "right") ?? verdicts[0];
};
