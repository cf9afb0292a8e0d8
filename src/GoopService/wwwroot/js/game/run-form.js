import { byId } from "../page/dom.js";
import { field, numberOf, parseObject, textOf } from "./document.js";
import { readFit, setUpFitForm, writeFit } from "./fit-form.js";
import { readable, setSolverOption, unwrapGame, wrapGame } from "./source.js";
import { offerRangesFor, readStudy, setUpStudyForm, writeStudy } from "./study-form.js";

/** @import { JobKind, Submission } from "../api/types.js" */

const VERBS = { solve: "Solve", simulation: "Simulate", study: "Run the study", fit: "Fit" };

/** Turns the game and the settings below it into a request, and a request back into both. */
export class RunForm {
  #form = byId("run", HTMLFormElement);
  #kind = /** @type {RadioNodeList} */ (this.#form.elements.namedItem("kind"));
  #method = byId("method", HTMLSelectElement);
  #starts = byId("starts", HTMLInputElement);
  #steps = byId("steps", HTMLInputElement);
  #panel;

  /**
   * @param {import("./game-panel.js").GamePanel} panel
   * @param {() => void} onSubmit
   */
  constructor(panel, onSubmit) {
    this.#panel = panel;
    setUpStudyForm();
    setUpFitForm();
    this.#form.addEventListener("change", () => this.#showFields());
    this.#form.addEventListener("submit", (event) => {
      event.preventDefault();
      onSubmit();
    });
    addEventListener("keydown", (event) => {
      if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) {
        // Otherwise the button that has the focus would be pressed too.
        event.preventDefault();
        this.#form.requestSubmit();
      }
    });
    this.#method.addEventListener("change", () => this.#setOption("method", this.#method.value || undefined));
    this.#starts.addEventListener("change", () =>
      this.#setOption("starts", this.#starts.valueAsNumber > 1 ? this.#starts.valueAsNumber : undefined));
    panel.addEventListener("edit", () => this.#readOptions());
    panel.addEventListener("checked", () => panel.validGame && offerRangesFor(panel.validGame));
  }

  /** @returns {Submission | null} null while the text is not a JSON object */
  get submission() {
    const { text } = this.#panel;
    const kind = /** @type {JobKind} */ (this.#kind.value);
    if (!parseObject(text)) {
      return null;
    }
    if (kind === "solve") {
      return { kind, body: text };
    }
    const read = { simulation: () => ({ steps: this.#steps.valueAsNumber }), study: readStudy, fit: readFit };
    return { kind, body: wrapGame(text, read[kind]()) };
  }

  /** @param {string} text a game, or the request for a simulation, a study or a fit */
  open(text) {
    const request = parseObject(text);
    const settings = holdsGame(request) ? request : null;
    const steps = numberOf(field(settings, "steps"));
    this.#kind.value = settings ? kindOf(settings) : "solve";
    this.#steps.value = String(steps ?? this.#steps.value);
    writeStudy(this.#kind.value === "study" ? settings : null);
    writeFit(this.#kind.value === "fit" ? settings : null);
    this.#panel.text = readable(settings ? unwrapGame(text) : text);
    this.#showFields();
  }

  #readOptions() {
    const game = parseObject(this.#panel.text);
    const solver = field(game, "solver");
    this.#method.value = textOf(field(solver, "method")).toLowerCase();
    this.#starts.value = String(numberOf(field(solver, "starts")) ?? 1);
    this.#method.disabled = !game;
    this.#starts.disabled = !game;
    if (holdsGame(game)) {
      // A whole request was pasted. The editor takes no change while it reports one.
      queueMicrotask(() => this.open(this.#panel.text));
    }
  }

  /**
   * @param {string} name
   * @param {unknown} value
   */
  #setOption(name, value) {
    this.#panel.text = setSolverOption(this.#panel.text, name, value);
  }

  #showFields() {
    for (const kind of ["simulation", "study", "fit"]) {
      const fields = byId(`${kind}-fields`, HTMLFieldSetElement);
      fields.hidden = kind !== this.#kind.value;
      fields.disabled = fields.hidden;
    }
    byId("submit").textContent = VERBS[/** @type {JobKind} */ (this.#kind.value)];
  }
}

/** @param {Record<string, any>} request one that holds a game */
function kindOf(request) {
  if (field(request, "observed") !== undefined) {
    return "fit";
  }
  return numberOf(field(request, "steps")) === undefined ? "study" : "simulation";
}

/** @param {Record<string, any> | null} request */
function holdsGame(request) {
  return Boolean(field(field(request, "game"), "players")) && !field(request, "players");
}
