// Reads what a learner types: arithmetic as in Python, and lists of it. Nothing is run as code.
// It follows workbook/judging/forms.py and arithmetic.py. tests/typed_answers.json tests both.
//   list    = sum {"," sum}
//   sum     = product {("+" | "-") product}
//   product = signed {("*" | "/") signed}
//   signed  = ("+" | "-") signed | atom ["**" signed]
//   atom    = number | "pi" | "sqrt" atom | "(" list ")" | "[" list "]"
const SPELLINGS = {
  "−": "-",
  "–": "-",
  "×": "*",
  "^": "**",
  "√": "sqrt ",
  π: "pi",
  "np.array": "",
  "np.": "",
  "math.": "",
};
const UNIT = /([\d)])\s*(?!pi\b)[a-z°²]+(?: [a-z]+)?\.?$/;
const THOUSANDS = /^-?[1-9]\d{0,2},\d{3}$/;
const DECIMAL_COMMA = /(\d),(?=\d)/g;
// A space between two numbers, as in "6 -3". In "6 - 3" the minus belongs to neither.
const SPACE_BETWEEN = /([\d.)\]i])\s+(?=[-+]?(?:[\d.([]|sqrt|pi))/g;
const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|[a-z]+|\*\*|\S/g;

/** Return a number or nested arrays of numbers. Throw a SyntaxError for any other text. */
function readExpression(text) {
  const tokens = text.match(TOKEN) ?? [];
  const take = (token) => tokens[0] === token && tokens.shift();
  const fail = () => {
    throw new SyntaxError(text);
  };
  // As in NumPy, a number combines with each entry of a list.
  const combine = (a, b, operation) => {
    if (Array.isArray(a)) return Array.isArray(b) ? fail() : a.map((x) => combine(x, b, operation));
    return Array.isArray(b) ? b.map((y) => combine(a, y, operation)) : operation(a, b);
  };

  function list(closing) {
    const items = [sum()];
    let hasComma = false;
    while (take(",")) {
      hasComma = true;
      if (tokens[0] !== closing) items.push(sum());
    }
    if (tokens.shift() !== closing) fail();
    return hasComma || closing === "]" ? items : items[0];
  }

  function chain(operand, operations) {
    let value = operand();
    while (Object.hasOwn(operations, tokens[0])) {
      const operation = operations[tokens.shift()];
      value = combine(value, operand(), operation);
    }
    return value;
  }

  const sum = () => chain(product, { "+": (a, b) => a + b, "-": (a, b) => a - b });
  const product = () => chain(signed, { "*": (a, b) => a * b, "/": (a, b) => a / b });

  function signed() {
    if (take("+")) return signed();
    if (take("-")) return combine(0, signed(), (a, b) => a - b);
    const base = atom();
    return take("**") ? combine(base, signed(), Math.pow) : base;
  }

  function atom() {
    if (take("pi")) return Math.PI;
    if (take("sqrt")) return combine(atom(), 0, Math.sqrt);
    if (take("(")) return list(")");
    if (take("[")) return list("]");
    return /^\.?\d/.test(tokens[0]) ? Number(tokens.shift()) : fail();
  }

  return list(undefined);
}

/** Between digits, a comma is a decimal point, or marks thousands, or makes a list after all. */
function asOneNumber(text) {
  const withPoints = text.replace(DECIMAL_COMMA, "$1.");
  if (withPoints === text) return [text];
  return THOUSANDS.test(text) ? [withPoints, text.replace(",", ""), text] : [withPoints, text];
}

/** Where spaces or semicolons separate the numbers, a comma may be a decimal point. */
function asSeveralNumbers(text) {
  const withPoints = text.replace(DECIMAL_COMMA, "$1.");
  const isSeparated = text.includes(";") || text.search(SPACE_BETWEEN) >= 0;
  if (isSeparated && text.includes(",") && !withPoints.includes(","))
    return [withCommas(withPoints), withCommas(text)];
  return [withCommas(text)];
}

/** Write a list as Python does. A semicolon ends a number, or a row of several. */
function withCommas(typed) {
  const text = typed.includes(",") ? typed : typed.replace(SPACE_BETWEEN, "$1,");
  if (!text.includes(";") || !text.includes(",") || text.includes("[", 1))
    return text.replaceAll(";", ",");
  return `[${text.replaceAll(";", "], [")}]`;
}

/** Return what a text may mean, the likeliest first. Throw a SyntaxError if it means nothing. */
window.readings = (typed, isOneNumber) => {
  let text = typed.toLowerCase();
  for (const [spelling, plain] of Object.entries(SPELLINGS))
    text = text.replaceAll(spelling, plain);
  text = text.trim().replace(UNIT, "$1");
  const bare = text.replace(/\s*%$/, "");
  const values = [];
  for (const form of isOneNumber ? asOneNumber(bare) : asSeveralNumbers(bare)) {
    try {
      if (bare !== text) values.push(readExpression(`(${form}) / 100`));
      values.push(readExpression(form));
    } catch {
      // Another form may still be read.
    }
  }
  if (values.length === 0) throw new SyntaxError(typed);
  return values;
};
