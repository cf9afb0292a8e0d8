import { byId, element, fill } from "../page/dom.js";
import { Plot } from "./plot.js";

/** A card of plots, hidden while it has none. */
export class PlotCard {
  #card;
  #layout;
  /** @type {Plot[]} */
  #plots = [];

  /**
   * @param {string} id
   * @param {"plots" | "plots wide"} layout
   */
  constructor(id, layout) {
    this.#card = byId(id);
    this.#layout = layout;
  }

  /**
   * @param {import("./plot.js").PlotData[]} plots
   * @param {import("../page/dom.js").Child[]} heading what goes above them
   */
  show(plots, ...heading) {
    // Measuring a card that is half rebuilt would shorten the page, and move a reader who has scrolled down.
    this.#card.style.minHeight = `${this.#card.offsetHeight}px`;
    this.#plots.forEach((plot) => plot.dispose());
    const grid = element("div", { class: this.#layout });
    fill(this.#card, ...heading, grid).hidden = plots.length === 0;
    this.#plots = plots.map((data) => new Plot(grid, data));
    queueMicrotask(() => this.#card.style.removeProperty("min-height"));
  }

  /** @param {number | null} time */
  markTime(time) {
    this.#plots.forEach((plot) => plot.markTime(time));
  }
}
