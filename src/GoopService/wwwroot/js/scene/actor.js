import { playerColour } from "../page/colours.js";
import { setAttributes, svg } from "../page/dom.js";
import { headingAt, positionAt, routeOf } from "./motion.js";

/**
 * @import { PlayerResult } from "../api/types.js"
 * @import { Camera } from "./camera.js"
 */

const ARROW = "M11 0L-8 7.5L-4 0L-8 -7.5Z";
const DISC = "M7 0A7 7 0 0 0 -7 0A7 7 0 0 0 7 0";

/** One player in the scene. Its `tracks` go below every player's `figure`. */
export class Actor {
  #camera;
  #player;
  #route;
  #trail = svg("path", { class: "trail" });
  #plan = svg("path", { class: "plan" });
  #body = svg("path", { class: "body" });

  /**
   * @param {Camera} camera
   * @param {PlayerResult} player
   * @param {number} index
   * @param {{ radius?: number, isBaseline?: boolean }} look a baseline is only a dashed route and a hollow body
   */
  constructor(camera, player, index, { radius = 0, isBaseline = false }) {
    this.#camera = camera;
    this.#player = player;
    this.#route = routeOf(player);
    this.index = index;

    const shared = { "--colour": playerColour(index), "class": isBaseline ? "baseline" : "answer" };
    this.tracks = svg("g", shared, svg("path", { class: "route", d: camera.pathThrough(this.#route) }));
    this.figure = svg("g", { ...shared, "data-player": player.name }, this.#body);
    if (isBaseline) {
      return;
    }
    const waypoints = this.#route.map((point) => `${camera.pathThrough([point])}h0`).join("");
    this.tracks.append(svg("path", { class: "waypoints", d: waypoints }), this.#plan, this.#trail);
    this.figure.append(svg("text", { class: "name", y: -15 }, player.name));
    if (radius > 0) {
      this.figure.prepend(svg("circle", { class: "safe-distance", r: radius * camera.scale }));
    }
  }

  /**
   * @param {number} time in steps
   * @param {PlayerResult} [plan] what it intends at that time
   */
  moveTo(time, plan) {
    const position = positionAt(this.#route, time);
    const heading = headingAt(this.#player, this.#route, time);
    const { x, y } = this.#camera.toPixels(position);
    const travelled = [...this.#route.slice(0, Math.floor(time) + 1), position];
    setAttributes(this.figure, { transform: `translate(${x} ${y})` });
    setAttributes(this.#body, { d: heading === null ? DISC : ARROW, transform: `rotate(${-degrees(heading ?? 0)})` });
    setAttributes(this.#trail, { d: this.#camera.pathThrough(travelled) });
    setAttributes(this.#plan, { d: this.#camera.pathThrough(routeOf(plan)) });
  }
}

/** @param {number} radians */
function degrees(radians) {
  return radians * 180 / Math.PI;
}
