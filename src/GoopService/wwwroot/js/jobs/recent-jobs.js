import { getJson } from "../api/client.js";
import { byId, element, fill } from "../page/dom.js";
import { messageOf } from "../page/notices.js";
import { jobLink } from "./job-actions.js";
import { showStatus } from "./status-badge.js";

const PAGE_SIZE = 15;

const dialog = byId("jobs-dialog", HTMLDialogElement);
const list = byId("jobs");
const note = byId("jobs-note");
const older = byId("older-jobs");
let cursor = "";

export function setUpRecentJobs() {
  byId("show-jobs").addEventListener("click", () => {
    cursor = "";
    fill(list);
    dialog.showModal();
    loadPage();
  });
  older.addEventListener("click", loadPage);
}

async function loadPage() {
  older.hidden = true;
  fill(note, "Loading…");
  try {
    /** @type {{ jobs: import("../api/types.js").Job[], next?: string | null }} */
    const page = await getJson(`v1/jobs?limit=${PAGE_SIZE}${cursor && `&after=${encodeURIComponent(cursor)}`}`);
    list.append(...page.jobs.map(entryOf));
    cursor = page.next ?? "";
    older.hidden = !cursor;
    fill(note, list.childElementCount === 0 && "No jobs yet. Solve a game and it appears here.");
  } catch (error) {
    fill(note, messageOf(error));
  }
}

/** @param {import("../api/types.js").Job} job */
function entryOf({ id, name, kind, state, status, submittedAt }) {
  const link = element("a", { href: jobLink(id) }, name || "unnamed game");
  link.addEventListener("click", () => dialog.close());
  const submitted = new Date(submittedAt).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "medium" });
  return element(
    "li",
    {},
    element("span", { class: "grow" }, link, element("small", { class: "muted" }, `${kind} · ${submitted}`)),
    showStatus(element("span"), status ?? state),
  );
}
