import { playerColour } from "../page/colours.js";
import { element } from "../page/dom.js";

/**
 * How the solver got there: by round in a solve, by step in a simulation.
 * @param {import("./plot-card.js").PlotCard} card
 * @param {import("../api/types.js").Round[]} rounds
 * @param {import("../api/types.js").Plan[]} plans
 */
export function showConvergence(card, rounds, plans) {
  const byRound = countedBy("round", rounds);
  const tolerances = [
    { label: "σ", colour: playerColour(1), values: rounds.map(({ sigma }) => positive(sigma)), dashed: true },
    { label: "complementarity", colour: playerColour(0), values: rounds.map((one) => positive(one.complementarity)) },
  ].filter(({ values }) => values.some((value) => value !== null));
  const iterations = { label: "iterations", colour: playerColour(2), values: rounds.map((round) => round.iterations) };
  const seconds = { label: "seconds", colour: playerColour(2), values: plans.map((plan) => plan.seconds) };
  const plots = [
    { ...byRound, title: "σ and complementarity", lines: tolerances, isLogarithmic: true, hasLegend: true },
    { ...byRound, title: "Newton iterations", lines: [iterations] },
    { ...countedBy("step", plans), title: "Seconds to plan", lines: [seconds] },
  ];
  card.show(plots.filter(({ x, lines }) => x.length > 0 && lines.length > 0), element("h2", {}, "Convergence"));
}

/**
 * @param {string} noun
 * @param {unknown[]} items
 */
function countedBy(noun, items) {
  return {
    note: `by ${noun}`,
    x: items.map((_, index) => index + 1),
    describeX: (/** @type {number} */ number) => `${noun} ${number}`,
    isDiscrete: true,
  };
}

/**
 * A logarithmic axis has no place for 0.
 * @param {number | null} value
 */
function positive(value) {
  return value !== null && value > 0 ? value : null;
}
