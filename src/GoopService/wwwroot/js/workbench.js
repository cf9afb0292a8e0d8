import { ApiError, getJson, getText, jobPath, submit } from "./api/client.js";
import { curlCommand } from "./api/curl.js";
import { parseObject } from "./game/document.js";
import { GamePanel } from "./game/game-panel.js";
import { RunForm } from "./game/run-form.js";
import { jobLink } from "./jobs/job-actions.js";
import { Run } from "./jobs/run.js";
import { decodeText } from "./page/decode.js";
import { byId, element, fill } from "./page/dom.js";
import { clearProblem, copyText, showProblem } from "./page/notices.js";
import { ResultView } from "./results/result-view.js";

const FIRST_EXAMPLE = "highway";

/** Joins the game on the left to the result on the right. The address names what is shown: a job or an example. */
export class Workbench {
  #panel = new GamePanel();
  #form = new RunForm(this.#panel, () => this.#attempt((signal) => this.#submit(signal)));
  #examples = byId("example", HTMLSelectElement);
  #action = new AbortController();
  view = new ResultView();

  constructor() {
    this.#panel.addEventListener("edit", () => this.#showStaleness());
    this.#panel.addEventListener("reorder", () => this.#afterReorder());
    this.#panel.addEventListener("checked", () => this.view.run ?? this.view.preview(this.#panel.validGame));
    this.#examples.addEventListener("change", () => this.#chooseExample(this.#examples.value));
    byId("cancel").addEventListener("click", () => this.view.run?.cancel().catch(showProblem));
    byId("copy-curl").addEventListener("click", () => {
      const submission = this.#readSubmission();
      if (submission) {
        copyText(curlCommand(submission), "curl command copied");
      }
    });
    addEventListener("hashchange", () => this.#attempt((signal) => this.#openAddress(signal)));
  }

  /** Also called when the API key changes, and then keeps the user's work. */
  start() {
    return this.#attempt(async (signal) => {
      /** @type {{ name: string }[]} */
      const examples = await getJson("v1/examples", signal);
      const chosen = this.#examples.value;
      const options = examples.map(({ name }) => element("option", { value: name }, name));
      fill(this.#examples, ...options, element("option", { value: "" }, "your own game")).value = chosen;
      await (this.#panel.text === "" ? this.#openAddress(signal) : this.#panel.check());
    });
  }

  /** @param {File} file */
  openFile(file) {
    return this.#attempt(async () => this.#openOwnGame(await decodeText(file)));
  }

  /**
   * Does what the user asked for last: a reply to an earlier action that is still on its way is dropped.
   * @param {(signal: AbortSignal) => Promise<void>} action
   */
  #attempt(action) {
    this.#action.abort();
    this.#action = new AbortController();
    clearProblem();
    return action(this.#action.signal).catch(showProblem);
  }

  /** A single solve follows a new order at once. A simulation or a study may take long, and waits to be asked for. */
  #afterReorder() {
    if (this.view.run?.job.kind === "solve" && this.#form.submission?.kind === "solve") {
      this.#attempt(async (signal) => {
        const run = await this.#solveUnasked(signal);
        history.pushState(null, "", jobLink(run.job.id));
        await this.#follow(run);
      });
    }
  }

  /** @param {string} name empty for a blank page */
  #chooseExample(name) {
    if (name) {
      history.pushState(null, "", `#${new URLSearchParams({ example: name })}`);
    }
    this.#attempt(async (signal) => (name ? this.#openAddress(signal) : this.#openOwnGame("")));
  }

  /** @param {AbortSignal} signal */
  async #openAddress(signal) {
    const address = new URLSearchParams(location.hash.slice(1));
    const id = address.get("job");
    if (id) {
      const [job, body] = await Promise.all([getJson(jobPath(id), signal), getText(`${jobPath(id)}/request`, signal)]);
      this.#open(body, "");
      await this.#follow(new Run(job, { kind: job.kind, body }));
    } else {
      const name = address.get("example") ?? FIRST_EXAMPLE;
      this.#open(await getText(`v1/examples/${encodeURIComponent(name)}`, signal), name);
      await this.#follow(await this.#solveUnasked(signal));
    }
  }

  /** @param {string} text */
  #openOwnGame(text) {
    history.pushState(null, "", location.pathname);
    this.#open(text, "");
    if (!parseObject(text)) {
      this.#panel.openEditor();
    }
  }

  /**
   * @param {string} text
   * @param {string} example
   */
  #open(text, example) {
    if (this.view.run) {
      this.view.preview(null);
    }
    this.#examples.value = example;
    this.#form.open(text);
  }

  /** @param {AbortSignal} signal */
  async #submit(signal) {
    const submission = this.#readSubmission();
    if (!submission) {
      return;
    }
    const run = await this.#post(submission, signal);
    signal.throwIfAborted();
    history.pushState(null, "", jobLink(run.job.id));
    const following = this.#follow(run);
    // On a narrow screen the result lies above the form, not beside it.
    if (byId("job").offsetLeft === byId("game").offsetLeft) {
      scrollTo(0, 0);
    }
    await following;
  }

  /**
   * Solves an example that was just opened, or a game that was just reordered.
   * @param {AbortSignal} signal cancels the job too, since nobody asked for it
   */
  async #solveUnasked(signal) {
    const run = await this.#post({ kind: "solve", body: this.#panel.text }, signal);
    run.abandonOn(signal);
    signal.throwIfAborted();
    return run;
  }

  /**
   * @param {import("./api/types.js").Submission} submission
   * @param {AbortSignal} signal
   */
  async #post(submission, signal) {
    try {
      return new Run(await submit(submission), submission);
    } catch (error) {
      signal.throwIfAborted();
      if (error instanceof ApiError && error.status === 422) {
        this.#panel.showRefusal(error);
      }
      throw error;
    }
  }

  /** @param {Run} run */
  #follow(run) {
    const following = this.view.follow(run);
    this.#showStaleness();
    return following;
  }

  #readSubmission() {
    const { submission } = this.#form;
    if (!submission) {
      this.#panel.openEditor();
      showProblem("The editor does not hold a game yet: a game is one JSON object.");
    }
    return submission;
  }

  #showStaleness() {
    const { run } = this.view;
    byId("stale").hidden = !run || JSON.stringify(run.document) === JSON.stringify(parseObject(this.#panel.text));
  }
}
