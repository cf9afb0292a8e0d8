// The values of a game's definitions: those that change over time as plots, and the others as a table.
import { playerColour, playerName } from "../page/colours.js";
import { byId, element, fill } from "../page/dom.js";
import { formatValue } from "../page/format.js";
import { table } from "../page/table.js";

/**
 * @import { Outputs, PlayerResult } from "../api/types.js"
 * @import { Line } from "./plot.js"
 */

/**
 * One plot for each name, with a line for each player that has it.
 * @param {PlayerResult[]} players
 * @param {Outputs} ofGame
 * @returns {{ title: string, note: string, lines: Line[] }[]}
 */
export function outputPlots(players, ofGame) {
  const owners = [
    { label: "game", colour: "var(--text)", outputs: ofGame },
    ...players.map(({ name, outputs = {} }, index) => ({ label: name, colour: playerColour(index), outputs })),
  ];
  const series = owners.flatMap(({ outputs, ...look }) => Object.entries(outputs).flatMap(([name, values]) =>
    // An output belongs to the end of its step, so there is none at the start.
    (Array.isArray(values) ? [{ name, line: { ...look, values: [null, ...values] } }] : [])));
  return [...new Set(series.map(({ name }) => name))].map((title) => ({
    title,
    note: "output",
    lines: series.filter(({ name }) => name === title).map(({ line }) => line),
  }));
}

/**
 * @param {PlayerResult[]} players
 * @param {Outputs} ofGame
 */
export function showOutputs(players, ofGame) {
  const groups = [
    { heading: element("span", {}, "game"), rows: rowsOf(ofGame) },
    ...players.map(({ name, outputs = {} }, index) => ({ heading: playerName(name, index), rows: rowsOf(outputs) })),
  ].filter(({ rows }) => rows.length > 0);
  const columns = [{ title: "Of" }, { title: "Output" }, { title: "Value", numeric: true }];
  fill(byId("outputs"), element("h2", {}, "Outputs"), table("Outputs", columns, groups)).hidden = groups.length === 0;
}

/** @param {Outputs} outputs */
function rowsOf(outputs) {
  return Object.entries(outputs).flatMap(([name, value]) => (Array.isArray(value) ? [] : [[name, formatValue(value)]]));
}
