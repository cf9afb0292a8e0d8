// Evaluates those formulas of a game that depend on position alone, so that roads and goals can be drawn.
// The service has validated them, so nothing here reports faults.

/** @typedef {(x: number, y: number) => number} Field */
/** @typedef {Map<string, number | Field>} Known constants by name, and measures such as `across(track)` */

/** @type {Map<string, (...values: number[]) => number>} */
const FUNCTIONS = new Map(Object.entries({
  sin: Math.sin,
  cos: Math.cos,
  tan: Math.tan,
  atan: Math.atan,
  tanh: Math.tanh,
  exp: Math.exp,
  log: Math.log,
  sqrt: Math.sqrt,
  abs: Math.abs,
  min: Math.min,
  max: Math.max,
  asin: Math.asin,
  acos: Math.acos,
  atan2: Math.atan2,
  sinh: Math.sinh,
  cosh: Math.cosh,
  hypot: Math.hypot,
  norm: Math.hypot,
  pos: (/** @type {number} */ value) => Math.max(0, value),
}));

/** @type {Record<string, (left: Field, right: Field) => Field>} */
const OPERATORS = {
  "+": (left, right) => (x, y) => left(x, y) + right(x, y),
  "-": (left, right) => (x, y) => left(x, y) - right(x, y),
  "*": (left, right) => (x, y) => left(x, y) * right(x, y),
  "/": (left, right) => (x, y) => left(x, y) / right(x, y),
  "^": (left, right) => (x, y) => left(x, y) ** right(x, y),
};

/** Longer formulas would take too long to sample. */
const LONGEST = 600;

/**
 * @param {string} text a number, or an expression in constants
 * @param {Known} constants
 * @returns {number} NaN when it mentions anything else
 */
export function valueOf(text, constants) {
  const isConstant = text.length <= LONGEST && namesIn(text).every((name) => typeof constants.get(name) === "number");
  return isConstant && text.trim() !== "" ? parse(text, constants)(0, 0) : NaN;
}

/**
 * @param {string} text an expression
 * @param {Known} constants
 * @returns {Field | null} null unless it mentions `px` or `py`, and otherwise only constants
 */
export function fieldOf(text, constants) {
  return isPositional(text, constants) ? parse(text, constants) : null;
}

/**
 * @param {string} text a relation or a chain
 * @param {Known} constants
 * @returns {{ margin: Field, isEquality: boolean }[]} for each link, a field that is positive where it holds
 */
export function marginsOf(text, constants) {
  const parts = text.split(/([<>=]=?|[≤≥])/);
  const margins = [];
  for (let link = 1; link < parts.length; link += 2) {
    const [left, sign, right] = parts.slice(link - 1, link + 2);
    const margin = fieldOf(/[<≤]/.test(sign) ? `(${right}) - (${left})` : `(${left}) - (${right})`, constants);
    if (margin) {
      margins.push({ margin, isEquality: sign.startsWith("=") });
    }
  }
  return margins;
}

/** @param {string} text */
function tokensOf(text) {
  const plain = text.replaceAll("**", "^").replaceAll("²", "^2").replaceAll("−", "-").replace(/[×·]/g, "*");
  return plain.match(/across\([^()]*\)|(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|[\p{L}_][\p{L}\w.]*|\S/giu) ?? [];
}

/**
 * @param {string} text
 * @param {Known} constants
 */
function isPositional(text, constants) {
  const unknowns = namesIn(text).filter((name) => typeof constants.get(name) !== "number");
  return text.length <= LONGEST && unknowns.length > 0
    && unknowns.every((name) => name === "px" || name === "py" || constants.has(name));
}

/**
 * A symbol that is not known here counts as a name, so such a formula is left out and not drawn wrong.
 * @param {string} text
 */
function namesIn(text) {
  return tokensOf(text).filter((token, index, tokens) =>
    !/^[-+*/^(),.\d]/.test(token) && !(FUNCTIONS.has(token) && tokens[index + 1] === "("));
}

/**
 * @param {string} text
 * @param {Known} constants
 */
function parse(text, constants) {
  const tokens = tokensOf(text).reverse();
  /** @param {string[]} wanted */
  const take = (...wanted) => (wanted.includes(tokens.at(-1) ?? "") ? tokens.pop() : undefined);

  /** @type {(operand: () => Field, ...signs: string[]) => Field} */
  function chain(operand, ...signs) {
    let field = operand();
    for (let sign = take(...signs); sign; sign = take(...signs)) {
      field = OPERATORS[sign](field, operand());
    }
    return field;
  }

  /** @returns {Field} */
  function sum() {
    return chain(() => chain(power, "*", "/"), "+", "-");
  }

  /** @returns {Field} */
  function power() {
    const sign = take("-", "+");
    if (sign) {
      return OPERATORS[sign](() => 0, power());
    }
    const base = atom();
    return take("^") ? OPERATORS["^"](base, power()) : base;
  }

  /** @returns {Field} */
  function atom() {
    const token = tokens.pop() ?? "";
    const call = FUNCTIONS.get(token);
    if (token === "(" || (call && take("("))) {
      const operands = [sum()];
      while (take(",")) {
        operands.push(sum());
      }
      take(")");
      return call ? (x, y) => call(...operands.map((operand) => operand(x, y))) : operands[0];
    }
    if (token === "px" || token === "py") {
      return token === "px" ? (x) => x : (_, y) => y;
    }
    const value = constants.get(token) ?? Number(token);
    return typeof value === "number" ? () => value : value;
  }

  return sum();
}
