import { ApiError, postJson } from "../api/client.js";
import { button, byId, element, fill } from "../page/dom.js";
import { countOf } from "../page/format.js";
import { messageOf } from "../page/notices.js";
import { setUpTabs } from "../page/tabs.js";
import { parseObject, readGame } from "./document.js";
import { Editor } from "./editor.js";
import { showRanking } from "./ranking.js";
import { locateFaults, locateSyntaxFault, movePreference } from "./source.js";

/** @import { Game } from "../api/types.js" */

const TYPING_PAUSE_MILLISECONDS = 300;

/**
 * The game being edited. The editor's text is the only copy; the ranking and the form write into it.
 * It raises `edit` at each change, `reorder` after one made in the ranking, and `checked` when the service has
 * judged the text.
 */
export class GamePanel extends EventTarget {
  #editor = new Editor(byId("editor"), () => this.#afterEdit());
  #validity = byId("validity");
  #check = new AbortController();
  #pendingCheck = 0;
  /** @type {Game | null} the game at the last check; null if it had faults */
  validGame = null;

  constructor() {
    super();
    setUpTabs(byId("game-tabs"));
    this.#afterEdit();
  }

  get text() {
    return this.#editor.text;
  }

  set text(text) {
    this.#editor.text = text;
    this.check();
  }

  openEditor() {
    byId("editor-tab").click();
  }

  async check() {
    clearTimeout(this.#pendingCheck);
    this.#check.abort();
    this.#check = new AbortController();
    const { signal } = this.#check;
    const game = await this.#validate(signal);
    if (!signal.aborted) {
      this.validGame = game;
      this.dispatchEvent(new Event("checked"));
    }
  }

  /**
   * Lists the faults for which the service refused a request, and marks those that lie in the game.
   * @param {ApiError} refusal
   */
  showRefusal(refusal) {
    /** @type {[string, string][]} */
    const faults = Object.entries(refusal.errors).flatMap(([path, messages]) =>
      messages.map((text) => /** @type {[string, string]} */ ([path.replace(/^game\./, ""), text])));
    this.#showFaults(faults.length > 0 ? locateFaults(this.text, faults) : [locateSyntaxFault(this.text, refusal)]);
  }

  /**
   * @param {AbortSignal} signal
   * @returns {Promise<Game | null>}
   */
  async #validate(signal) {
    const { text } = this;
    if (text.trim() === "") {
      this.#showVerdict("No game yet.");
      return null;
    }
    try {
      await postJson("v1/validate", text, signal);
      signal.throwIfAborted();
      const game = readGame(parseObject(text));
      // A game does not say in what unit it counts time.
      const length = game.dt ? `, dt = ${game.dt}` : "";
      const span = game.horizon ? `${countOf(game.horizon, "step")}${length}` : "static";
      this.#showVerdict(`✓ Valid: ${countOf(game.players.length, "player")}, ${span}.`);
      return game;
    } catch (error) {
      if (signal.aborted) {
        return null;
      }
      if (error instanceof ApiError && [400, 413, 422].includes(error.status)) {
        this.showRefusal(error);
      } else {
        this.#showVerdict(`Not checked. ${messageOf(error)}`);
      }
      return null;
    }
  }

  #afterEdit() {
    const game = readGame(parseObject(this.text));
    fill(byId("description"), game.description);
    showRanking(game, (player, from, to) => {
      this.text = movePreference(this.text, game.players[player].rankedAt, from, to);
      this.dispatchEvent(new Event("reorder"));
    });
    this.#check.abort();
    clearTimeout(this.#pendingCheck);
    this.#pendingCheck = window.setTimeout(() => this.check(), TYPING_PAUSE_MILLISECONDS);
    this.dispatchEvent(new Event("edit"));
  }

  /** @param {string} verdict */
  #showVerdict(verdict) {
    this.#editor.mark([]);
    fill(this.#validity, verdict);
  }

  /** @param {import("./source.js").Fault[]} faults */
  #showFaults(faults) {
    this.#editor.mark(faults);
    const items = faults.map((fault) => {
      const reveal = () => {
        this.openEditor();
        this.#editor.reveal(fault);
      };
      return element("li", {}, button({}, reveal, element("code", {}, fault.path), ` ${fault.message}`));
    });
    fill(this.#validity, element("strong", {}, `✗ ${countOf(faults.length, "fault")}`), element("ul", {}, ...items));
  }
}
