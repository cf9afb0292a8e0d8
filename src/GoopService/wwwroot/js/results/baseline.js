import { submit } from "../api/client.js";
import { field, withFields } from "../game/document.js";
import { Run } from "../jobs/run.js";
import { byId, fill } from "../page/dom.js";
import { messageOf } from "../page/notices.js";

/** Solves the shown job again with weighted sums, for as long as the box is ticked. */
export class Baseline {
  #box = byId("baseline", HTMLInputElement);
  #alpha = byId("alpha", HTMLInputElement);
  #status = byId("baseline-status");
  #onChange;
  /** @type {Run | null} */
  #subject = null;
  #latest = new AbortController();
  /** @type {import("../api/types.js").PlayerResult[]} */
  players = [];

  /** @param {() => void} onChange */
  constructor(onChange) {
    this.#onChange = onChange;
    this.#box.addEventListener("change", () => this.#refresh());
    this.#alpha.addEventListener("change", () => {
      this.#box.checked = true;
      this.#refresh();
    });
  }

  /** @param {Run | null} subject a finished solve or simulation */
  compareWith(subject) {
    this.#subject = subject;
    this.#refresh();
  }

  async #refresh() {
    this.#latest.abort();
    this.#latest = new AbortController();
    const { signal } = this.#latest;
    this.#show([], "");
    if (!this.#subject || !this.#box.checked || !this.#alpha.reportValidity()) {
      return;
    }
    fill(this.#status, "Solving…");
    try {
      const { job, players, hasAnswer } = await solveWeighted(this.#subject, this.#alpha.valueAsNumber, signal);
      const shortfall = `The baseline fell short: ${job.result?.message ?? job.error}`;
      this.#show(players, hasAnswer ? "Dashed in the pictures, and a column in the tables." : shortfall);
    } catch (error) {
      if (!signal.aborted) {
        this.#show([], messageOf(error));
      }
    }
  }

  /**
   * @param {import("../api/types.js").PlayerResult[]} players
   * @param {string} status
   */
  #show(players, status) {
    const isChange = players.length + this.players.length > 0;
    this.players = players;
    fill(this.#status, status);
    if (isChange) {
      this.#onChange();
    }
  }
}

/**
 * @param {Run} subject
 * @param {number} alpha
 * @param {AbortSignal} signal cancels the job too, since nobody would look at it
 */
async function solveWeighted({ job: { kind }, request, document, game }, alpha, signal) {
  const weighted = withFields(document, {
    name: `${game.name || "baseline"} (weighted, α = ${alpha})`,
    solver: withFields(field(document, "solver"), { method: "weighted", alpha, starts: 1, warmStart: undefined }),
  });
  const body = JSON.stringify(kind === "solve" ? weighted : withFields(request, { game: weighted }));
  const submission = { kind, body };
  const run = new Run(await submit(submission), submission);
  run.abandonOn(signal);
  await run.follow();
  signal.throwIfAborted();
  return run;
}
