import { showStatus } from "../jobs/status-badge.js";
import { byId, element, fill } from "../page/dom.js";
import { formatNumber, formatValue } from "../page/format.js";
import { table } from "../page/table.js";

/** @import { Instance } from "../api/types.js" */

/** A study may have thousands, and the table is rebuilt as they arrive. */
const MOST_ROWS = 200;

/**
 * A study's instances, one row each. Where they are too many, those without an answer are kept first.
 * @param {Instance[]} instances
 */
export function showStudyInstances(instances) {
  const card = byId("study-instances");
  card.hidden = instances.length === 0;
  if (card.hidden) {
    fill(card);
    return;
  }
  const shown = instances
    .toSorted((one, other) => Number(hasAnswer(one)) - Number(hasAnswer(other)) || one.index - other.index)
    .slice(0, MOST_ROWS)
    .sort((one, other) => one.index - other.index);
  const preferences = instances.find(hasAnswer)?.preferences ?? [];
  const numeric = (/** @type {string} */ title) => ({ title, numeric: true });
  const columns = [
    { title: "Instance" },
    { title: "Status" },
    ...Object.keys(shown[0].values).map(numeric),
    ...preferences.map(({ player, preference }) => numeric(`${player}: ${preference}`)),
    ...shown[0].baselines.map(({ alpha }) => numeric(`distance at α = ${formatNumber(alpha)}`)),
  ];
  const groups = shown.map((instance) => ({
    heading: String(instance.index),
    rows: [[
      showStatus(element("span", { title: instance.message ?? undefined }), instance.status),
      ...Object.values(instance.values).map((value) => formatNumber(value)),
      ...preferences.map((_, place) => formatValue(instance.preferences[place]?.value)),
      ...instance.baselines.map(({ distance }) => formatValue(distance)),
    ]],
  }));
  const note = `${MOST_ROWS} of ${instances.length.toLocaleString("en")} are shown. The CSV file has them all.`;
  fill(
    card,
    element("h2", {}, "Instances"),
    instances.length > MOST_ROWS && element("p", { class: "muted" }, note),
    table("Instances", columns, groups),
  );
}

/** @param {Instance} instance */
function hasAnswer({ preferences }) {
  return preferences.length > 0;
}
