import { svg } from "../page/dom.js";

/** @import { Point } from "./motion.js" */

/** In pixels. The text is not on the page yet, so its size is estimated. */
const LETTER_WIDTH = 6.2;
const LINE_HEIGHT = 14;

/** Names the landmarks so that no name covers another or leaves the picture. */
export class Labels {
  #picture;
  /** @type {(Point & { reach: number })[]} */
  #taken = [];

  /** @param {{ width: number, height: number }} picture */
  constructor(picture) {
    this.#picture = picture;
  }

  /**
   * @param {string} text
   * @param {Point[]} spots for the middle of its baseline, the best first
   * @returns {SVGTextElement | null} null when no spot is free
   */
  place(text, spots) {
    const { width, height } = this.#picture;
    const reach = text.length * LETTER_WIDTH / 2 + 4;
    const spot = spots
      .filter(({ x, y }) => x > 0 && x < width && y > LINE_HEIGHT && y < height - LINE_HEIGHT)
      .map(({ x, y }) => ({ x: Math.max(reach, Math.min(x, width - reach)), y }))
      .find(({ x, y }) => this.#taken.every((other) =>
        Math.abs(x - other.x) > reach + other.reach || Math.abs(y - other.y) > LINE_HEIGHT));
    if (!spot) {
      return null;
    }
    this.#taken.push({ ...spot, reach });
    return svg("text", { class: "landmark-name", ...spot }, text);
  }
}
