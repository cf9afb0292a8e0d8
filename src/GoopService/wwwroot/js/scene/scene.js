import { byId, fill, setAttributes } from "../page/dom.js";
import { Actor } from "./actor.js";
import { drawBackdrop } from "./backdrop.js";
import { Camera } from "./camera.js";
import { pointOnEdge, readGround } from "./landmarks.js";
import { isFinitePoint, routeOf } from "./motion.js";

/**
 * @import { Game, Plan, PlayerResult } from "../api/types.js"
 * @typedef {{ game: Game, players: PlayerResult[], baseline: PlayerResult[], plans: Plan[] }} Motion
 */

/** The players from above, to scale. */
export class Scene {
  #stage = byId("stage");
  #picture = byId("scene", SVGSVGElement);
  /** @type {Motion | null} */
  #motion = null;
  /** @type {Actor[]} */
  #actors = [];
  #time = 0;
  #drawnWidth = 0;

  constructor() {
    // Drawing changes the height, which an observer must not do to its own target within the same frame.
    new ResizeObserver(() => requestAnimationFrame(() => {
      if (this.#stage.clientWidth !== this.#drawnWidth) {
        this.#draw();
      }
    })).observe(this.#stage);
  }

  /** @param {Motion | null} motion the scene hides when no player has a position */
  show(motion) {
    this.#motion = motion?.players.some((player) => routeOf(player).length > 0) ? motion : null;
    this.#stage.hidden = this.#motion === null;
    this.#draw();
  }

  get isShown() {
    return this.#motion !== null;
  }

  /** @param {number} time in steps */
  moveTo(time) {
    this.#time = time;
    const plans = this.#motion?.plans ?? [];
    const plan = plans[Math.min(Math.floor(time), plans.length - 1)];
    for (const actor of this.#actors) {
      actor.moveTo(time, plan?.players[actor.index]);
    }
  }

  #draw() {
    this.#drawnWidth = this.#stage.clientWidth;
    if (!this.#motion || this.#drawnWidth === 0) {
      return;
    }
    const { game, players, baseline } = this.#motion;
    // Two circles of half the least distance touch when that distance is reached.
    const radius = (game.minDistance ?? 0) / 2;
    const ground = readGround(game);
    const camera = new Camera(subjectsOf(this.#motion), surroundingsOf(ground, players), radius, this.#drawnWidth);

    /** @type {(cast: PlayerResult[], look: ConstructorParameters<typeof Actor>[3]) => Actor[]} */
    const actorsOf = (cast, look) =>
      cast.flatMap((player, index) => (routeOf(player).length > 0 ? new Actor(camera, player, index, look) : []));
    this.#actors = [...actorsOf(baseline, { isBaseline: true }), ...actorsOf(players, { radius })];

    setAttributes(this.#picture, { viewBox: `0 0 ${camera.width} ${camera.height}`, height: camera.height });
    fill(
      this.#picture,
      drawBackdrop(camera, ground),
      ...this.#actors.map((actor) => actor.tracks),
      ...this.#actors.map((actor) => actor.figure),
    );
    this.moveTo(this.#time);
  }
}

/** @param {Motion} motion */
function subjectsOf({ players, baseline, plans }) {
  return [...players, ...baseline, ...plans.flatMap((plan) => plan.players)].flatMap(routeOf);
}

/**
 * The shapes, the goals, and the points of each wall and region that are nearest to where the players end.
 * @param {ReturnType<typeof readGround>} ground
 * @param {PlayerResult[]} players
 */
function surroundingsOf({ walls, landmarks, shapes }, players) {
  const ends = players.flatMap((player) => routeOf(player).slice(-1));
  const edges = [...walls.flat(), ...landmarks.flatMap((landmark) => landmark.edges)];
  return [
    ...shapes.flatMap((shape) => shape.points),
    ...landmarks.flatMap((landmark) => landmark.point ?? []),
    ...edges.flatMap((edge) => ends.map((end) => pointOnEdge(edge, end))),
  ].filter(isFinitePoint);
}
