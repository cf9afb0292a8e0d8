import { element } from "./dom.js";

/**
 * @typedef {import("./dom.js").Child} Child
 * @typedef {{ title: string, numeric?: boolean }} Column
 * @typedef {{ heading: Child, rows: Child[][] }} RowGroup rows that share their first column
 */

/**
 * A table that scrolls, also by keyboard, where it does not fit.
 * @param {string} label
 * @param {Column[]} columns the first is that of the groups' headings
 * @param {RowGroup[]} groups
 */
export function table(label, columns, groups) {
  /** @param {number} column */
  const alignment = (column) => (columns[column].numeric ? "number" : undefined);

  const titles = columns.map(({ title }, column) => element("th", { scope: "col", class: alignment(column) }, title));
  const bodies = groups.filter(({ rows }) => rows.length > 0).map(({ heading, rows }) => {
    const lines = rows.map((cells) =>
      element("tr", {}, ...cells.map((cell, index) => element("td", { class: alignment(index + 1) }, cell))));
    lines[0].prepend(element("th", { scope: "rowgroup", rowspan: rows.length }, heading));
    return element("tbody", {}, ...lines);
  });
  const head = element("thead", {}, element("tr", {}, ...titles));
  const whole = element("table", { "aria-label": label, "--cells": columns.length - 1 }, head, ...bodies);
  return element("div", { class: "scroller", tabindex: 0 }, whole);
}
