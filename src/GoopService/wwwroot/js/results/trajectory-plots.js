// Each state and control over time, and the distance between players.
import { playerColour } from "../page/colours.js";
import { element } from "../page/dom.js";
import { formatNumber } from "../page/format.js";
import { outputPlots } from "./outputs.js";
import { legend } from "./plot.js";

/**
 * @import { Game, Outputs, PlayerResult } from "../api/types.js"
 * @import { Line } from "./plot.js"
 */

/** Beyond this many players the pairs are too many, and each player's nearest neighbour is shown. */
const MOST_PLAYERS_IN_PAIRS = 3;

/** @param {PlayerResult[]} players */
export function stepsOf(players) {
  return Math.max(0, ...players.flatMap(({ states, controls }) => [
    ...Object.values(states).slice(0, 1).map((values) => values.length - 1),
    ...Object.values(controls).slice(0, 1).map((values) => values.length),
  ]));
}

/**
 * The length of a step. Where players have durations that differ, time is counted in steps.
 * @param {Game} game
 * @param {PlayerResult[]} players
 */
export function timeStepOf(game, players) {
  const lengths = new Set(players.filter((player) => stepsOf([player]) > 0)
    .map(({ times }) => (times ? times[times.length - 1] / (times.length - 1) : game.dt)));
  return lengths.size > 1 ? 1 : [...lengths][0] || (game.dt ?? 1);
}

/**
 * @param {import("./plot-card.js").PlotCard} card
 * @param {Game} game
 * @param {PlayerResult[]} players
 * @param {PlayerResult[]} baseline
 * @param {Outputs} outputs the game's own
 */
export function showTrajectories(card, game, players, baseline, outputs) {
  const steps = stepsOf(players);
  const time = {
    x: Array.from({ length: steps + 1 }, (_, step) => step * (game.dt ?? 1)),
    describeX: (/** @type {number} */ t) => `t = ${formatNumber(t)}`,
  };
  const kinds = /** @type {const} */ ([["states", "state"], ["controls", "control"]]);
  /** @type {{ title: string, note: string, lines: Line[] }[]} */
  const quantities = kinds.flatMap(([kind, note]) =>
    [...new Set(players.flatMap((player) => Object.keys(player[kind])))].map((name) => ({
      title: name,
      note,
      lines: [...linesOf(baseline, kind, name).map(asBaseline), ...linesOf(players, kind, name)],
    })));
  quantities.push(...outputPlots(players, outputs));
  const key = legend([
    ...players.map(({ name }, index) => ({ label: name, colour: playerColour(index) })),
    ...(baseline.length > 0 ? [{ label: "weighted baseline", colour: "var(--muted)", dashed: true }] : []),
  ]);
  card.show(
    steps > 0 ? [...quantities, ...distancePlots(game, players, time.x)].map((plot) => ({ ...plot, ...time })) : [],
    element("div", { class: "headline" }, element("h2", {}, "Over time"), key),
  );
}

/**
 * @param {PlayerResult[]} players
 * @param {"states" | "controls"} kind
 * @param {string} name
 * @returns {Line[]}
 */
function linesOf(players, kind, name) {
  return players.flatMap((player, index) => {
    if (!Object.hasOwn(player[kind], name)) {
      return [];
    }
    const values = player[kind][name];
    // A control is held for a whole step, so the last one lasts to the end.
    const held = kind === "controls" && { stepped: true, values: [...values, ...values.slice(-1)] };
    return { label: player.name, colour: playerColour(index), values, ...held };
  });
}

/** @param {Line} line */
function asBaseline(line) {
  return { ...line, label: `${line.label}, weighted`, dashed: true };
}

/**
 * @param {Game} game
 * @param {PlayerResult[]} players
 * @param {number[]} times
 */
function distancePlots({ minDistance }, players, times) {
  const movers = players.filter(({ states }) => states.px && states.py);
  if (movers.length < 2) {
    return [];
  }
  // `minDistance` is measured on the ground, so height counts only without it.
  const axes = !minDistance && movers.every(({ states }) => states.pz) ? ["px", "py", "pz"] : ["px", "py"];
  /** @type {(player: PlayerResult, others: PlayerResult[]) => number[]} */
  const distances = (player, others) => times.map((_, step) => Math.min(...others.map((other) =>
    Math.hypot(...axes.map((axis) => player.states[axis][step] - other.states[axis][step])))));

  const inPairs = movers.length <= MOST_PLAYERS_IN_PAIRS;
  const pairs = movers.flatMap((player, index) => movers.slice(index + 1).map((other) => [player, other]));
  /** @type {Line[]} */
  const lines = inPairs
    ? pairs.map(([player, other], index) => ({
        label: `${player.name} to ${other.name}`,
        colour: playerColour(players.length + index),
        values: distances(player, [other]),
      }))
    : movers.map((player) => ({
        label: player.name,
        colour: playerColour(players.indexOf(player)),
        values: distances(player, movers.filter((other) => other !== player)),
      }));
  if (minDistance) {
    lines.push({ label: "least allowed", colour: "var(--muted)", dashed: true, values: times.map(() => minDistance) });
  }
  return [{ title: "distance", note: inPairs ? "between players" : "to the nearest player", lines, hasLegend: true }];
}
