// Taking a job away: its link and its downloads.
import { jobPath, request } from "../api/client.js";
import { byId, element } from "../page/dom.js";
import { copyText, showProblem } from "../page/notices.js";

/** @param {string} id */
export function jobLink(id) {
  return `#${new URLSearchParams({ job: id })}`;
}

/** @param {() => import("../api/types.js").Job | undefined} shownJob */
export function setUpJobActions(shownJob) {
  /** @type {(id: string, action: (job: import("../api/types.js").Job) => Promise<void>) => void} */
  const offer = (id, action) => byId(id).addEventListener("click", () => {
    const job = shownJob();
    if (job) {
      action(job).catch(showProblem);
    }
  });
  offer("copy-link", ({ id }) => copyText(new URL(jobLink(id), location.href).href, "Link copied"));
  offer("download-json", ({ id }) => download(jobPath(id), `goop-${id}.json`));
  offer("download-csv", ({ id, kind }) =>
    download(`${jobPath(id)}/${kind === "study" ? "table" : "trajectories"}.csv`, `goop-${id}.csv`));
}

/**
 * A plain link could not carry the API key.
 * @param {string} path
 * @param {string} fileName
 */
async function download(path, fileName) {
  const address = URL.createObjectURL(await (await request(path)).blob());
  element("a", { href: address, download: fileName }).click();
  // The browser reads the address some time after the click.
  setTimeout(() => URL.revokeObjectURL(address), 60_000);
}
