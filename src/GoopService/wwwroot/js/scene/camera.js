/** @import { Point } from "./motion.js" */

const MARGIN = 36;
const LEAST_HEIGHT = 170;
const GREATEST_HEIGHT = 460;

/** Maps the ground to pixels at one scale for both axes, with y pointing up. */
export class Camera {
  #centre;

  /**
   * @param {Point[]} subjects must be in view
   * @param {Point[]} surroundings brought into view when they are near the subjects
   * @param {number} radius the room that a subject takes
   * @param {number} width in pixels; the height follows from it
   */
  constructor(subjects, surroundings, radius, width) {
    const core = boundsOf(subjects, radius);
    const reach = 1.5 * Math.max(core.width, core.height);
    const near = surroundings.filter(({ x, y }) => Math.hypot(x - core.centre.x, y - core.centre.y) < reach);
    const bounds = boundsOf([...core.corners, ...near], 0);
    const extent = Math.max(bounds.width, bounds.height) || 1;

    this.#centre = bounds.centre;
    this.width = width;
    /** Pixels per unit of length. */
    this.scale = Math.min(
      (width - 2 * MARGIN) / Math.max(bounds.width, extent / 100),
      (GREATEST_HEIGHT - 2 * MARGIN) / Math.max(bounds.height, extent / 100),
    );
    this.height = Math.round(Math.max(LEAST_HEIGHT, bounds.height * this.scale + 2 * MARGIN));
  }

  /** @param {Point} point */
  toPixels({ x, y }) {
    return {
      x: this.width / 2 + (x - this.#centre.x) * this.scale,
      y: this.height / 2 - (y - this.#centre.y) * this.scale,
    };
  }

  /** @param {Point} pixel */
  toGround({ x, y }) {
    return {
      x: this.#centre.x + (x - this.width / 2) / this.scale,
      y: this.#centre.y - (y - this.height / 2) / this.scale,
    };
  }

  /** @param {Point[]} points on the ground */
  pathThrough(points) {
    return pathOf(points.map((point) => this.toPixels(point)));
  }
}

/**
 * An SVG path through pixels.
 * @param {Point[]} pixels
 */
export function pathOf(pixels) {
  return pixels.map(({ x, y }, index) => `${index === 0 ? "M" : "L"}${x.toFixed(1)} ${y.toFixed(1)}`).join("");
}

/**
 * @param {Point[]} points
 * @param {number} padding
 */
function boundsOf(points, padding) {
  const low = { x: Infinity, y: Infinity };
  const high = { x: -Infinity, y: -Infinity };
  for (const { x, y } of points) {
    low.x = Math.min(low.x, x - padding);
    low.y = Math.min(low.y, y - padding);
    high.x = Math.max(high.x, x + padding);
    high.y = Math.max(high.y, y + padding);
  }
  const centre = { x: (low.x + high.x) / 2, y: (low.y + high.y) / 2 };
  return { corners: [low, high], centre, width: high.x - low.x, height: high.y - low.y };
}
