// Reads what a learner types: arithmetic as in Python, and lists of it. Nothing is run as code.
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
  "√": "sqrt",
  π: "pi",
  "np.array": "",
  "np.": "",
  "math.": "",
};
const UNIT = /([\d)])\s*(?!pi\b)[a-zA-Z°²]+(?: [a-zA-Z]+)?\.?$/;
const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|[a-z]+|\*\*|\S/g;

/** Return a number or nested arrays of numbers. Throw a SyntaxError for any other text. */
function readExpression(text) {
  const plain = Object.entries(SPELLINGS).reduce(
    (t, [from, to]) => t.replaceAll(from, to),
    text.toLowerCase(),
  );
  const tokens = plain.match(TOKEN) ?? [];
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

/** Return what a text may mean, the likeliest first, as `readings` in workbook/forms.py does. */
window.readings = (typed, isOneNumber) => {
  const text = typed.trim().replace("−", "-").replace(UNIT, "$1");
  const number = text.replace(/\s*%$/, "");
  let forms = [number];
  if (isOneNumber && /^-?\d+,\d+$/.test(number)) forms = [number.replace(",", ".")];
  if (isOneNumber && /^-?[1-9]\d{0,2},\d{3}$/.test(number)) forms.push(number.replace(",", ""));
  if (number !== text) forms = forms.flatMap((form) => [`(${form}) / 100`, form]);
  return forms.map(readExpression);
};
