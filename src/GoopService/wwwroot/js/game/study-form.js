// The settings of a study: its alphas, and what differs between its instances.
import { button, byId, element, fill } from "../page/dom.js";
import { countOf } from "../page/format.js";
import { field, listOf, numberOf } from "./document.js";

const alphas = byId("alphas", HTMLInputElement);
const instances = byId("instances", HTMLInputElement);
const seed = byId("seed", HTMLInputElement);
const ranges = byId("ranges");

/** @type {unknown[] | null} instances that an opened study lists, in place of drawing them */
let cases = null;
/** @type {Map<string, number>} what may vary, with its value in the game */
let candidates = new Map();

export function setUpStudyForm() {
  enableFields();
  byId("add-range").addEventListener("click", () => {
    const taken = readRanges();
    const [name, value] = [...candidates].find(([candidate]) => !Object.hasOwn(taken, candidate)) ?? ["", 0];
    const spread = Math.abs(value) / 10 || 0.5;
    addRange(name, [value - spread, value + spread].map((bound) => Number(bound.toPrecision(6))));
  });
}

/** @param {import("../api/types.js").Game} game */
export function offerRangesFor({ players, constants }) {
  const starts = players.flatMap(({ name, initialState, constants: own }) =>
    Object.entries({ ...initialState, ...own })
      .map(([state, value]) => /** @type {const} */ ([`${name}.${state}`, value])));
  candidates = new Map([...starts, ...Object.entries(constants)]);
  fill(byId("variable-names"), ...[...candidates.keys()].map((value) => element("option", { value })));
}

export function readStudy() {
  const weights = { alphas: alphas.value.split(/[,\s]+/).filter(Boolean).map(Number) };
  if (cases) {
    return { ...weights, cases };
  }
  return ranges.childElementCount === 0
    ? { ...weights, instances: 1 }
    : { ...weights, instances: instances.valueAsNumber, seed: seed.valueAsNumber, vary: readRanges() };
}

/** @param {object | null} study a request; null only clears what varies */
export function writeStudy(study) {
  if (study) {
    alphas.value = listOf(field(study, "alphas")).map(numberOf).join(", ");
    const count = field(study, "vary") ? numberOf(field(study, "instances")) : undefined;
    instances.value = String(count ?? instances.value);
    seed.value = String(numberOf(field(study, "seed")) ?? 0);
  }
  cases = field(study, "cases") ? listOf(field(study, "cases")) : null;
  fill(ranges, cases && element(
    "div",
    { class: "row" },
    element("span", { class: "grow" }, `${countOf(cases.length, "listed case")}`),
    button({ class: "small" }, () => writeStudy(null), "Remove"),
  ));
  for (const [name, range] of Object.entries(field(study, "vary") ?? {})) {
    addRange(name, listOf(range).map(numberOf));
  }
  enableFields();
}

/**
 * @param {string} name
 * @param {(number | undefined)[]} range
 */
function addRange(name, [from, to]) {
  const bound = { type: "number", step: "any", required: true };
  const remove = () => {
    row.remove();
    enableFields();
  };
  const row = element(
    "div",
    { class: "row" },
    element("input", { "class": "grow", "list": "variable-names", "value": name, "aria-label": "What varies" }),
    element("input", { ...bound, "value": from, "aria-label": "From" }),
    element("input", { ...bound, "value": to, "aria-label": "To" }),
    button({ "class": "quiet", "aria-label": "Remove this range" }, remove, "×"),
  );
  ranges.append(row);
  enableFields();
}

/** With nothing to draw, a study is one instance under many alphas. */
function enableFields() {
  const isDrawn = !cases && ranges.childElementCount > 0;
  for (const input of [instances, seed]) {
    input.disabled = !isDrawn;
    input.labels?.forEach((label) => label.toggleAttribute("hidden", !isDrawn));
  }
  byId("one-instance").hidden = isDrawn || cases !== null;
  byId("add-range").hidden = cases !== null;
}

function readRanges() {
  return Object.fromEntries([...ranges.children].map((row) => {
    const [name, from, to] = row.querySelectorAll("input");
    return [name.value.trim(), [from.valueAsNumber, to.valueAsNumber]];
  }));
}
