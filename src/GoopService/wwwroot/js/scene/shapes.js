// The game's `shapes`: obstacles, zones and tracks.
import { svg } from "../page/dom.js";
import { pathOf } from "./camera.js";
import { curveThrough } from "./curve.js";
import { valueOf } from "./expression.js";
import { isFinitePoint } from "./motion.js";

/**
 * @import { Game, Shape } from "../api/types.js"
 * @import { Point } from "./motion.js"
 * @typedef {{ name: string, isPath: boolean, points: Point[] }} Outline
 */

const CIRCLE_POINTS = 72;

/**
 * A shape whose numbers cannot be worked out here is left out.
 * @param {Game} game
 * @returns {Outline[]}
 */
export function outlinesOf({ shapes, constants }) {
  const known = new Map(Object.entries({ pi: Math.PI, ...constants }));
  return shapes
    .map(({ name, form, numbers }) => ({
      name,
      isPath: form === "path",
      points: pointsOf(form, numbers.map((text) => valueOf(text, known))),
    }))
    .filter(({ points }) => points.length > 1 && points.every(isFinitePoint));
}

/**
 * @param {import("./camera.js").Camera} camera
 * @param {Outline} outline
 * @param {import("./labels.js").Labels} labels
 */
export function drawShape(camera, { name, isPath, points }, labels) {
  const pixels = points.map((point) => camera.toPixels(point));
  const middle = {
    x: pixels.reduce((sum, { x }) => sum + x, 0) / pixels.length,
    y: pixels.reduce((sum, { y }) => sum + y, 0) / pixels.length + 4,
  };
  const line = svg("path", { class: isPath ? "track" : "shape", d: pathOf(pixels) + (isPath ? "" : "Z") });
  return svg("g", {}, line, labels.place(name, isPath ? pixels.slice(pixels.length / 2) : [middle, ...pixels]));
}

/**
 * @param {Shape["form"]} form
 * @param {number[]} numbers
 * @returns {Point[]}
 */
function pointsOf(form, numbers) {
  if (form === "circle") {
    const [x, y, radius] = numbers;
    return Array.from({ length: CIRCLE_POINTS }, (_, index) => 2 * Math.PI * index / CIRCLE_POINTS)
      .map((angle) => ({ x: x + radius * Math.cos(angle), y: y + radius * Math.sin(angle) }));
  }
  const [left, bottom, right, top] = numbers;
  const flat = form === "box" ? [left, bottom, right, bottom, right, top, left, top] : numbers;
  const points = flat.flatMap((x, index) => (index % 2 === 0 ? [{ x, y: flat[index + 1] }] : []));
  return form === "path" ? curveThrough(points) : points;
}
