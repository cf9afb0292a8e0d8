import { cancelJob } from "../api/client.js";
import { jobEvents } from "../api/events.js";
import { field, parseObject, readGame } from "../game/document.js";

/** @import { Game, Instance, Job, Order, Plan, PlayerResult, Round, Submission } from "../api/types.js" */

/** A job, and all that its events have told so far. */
export class Run {
  #writtenGame;
  #following = new AbortController();
  /** @type {PlayerResult[]} */
  #latestPlayers = [];
  /** @type {Round[]} */
  #rounds = [];
  /** @type {Plan[]} */
  #plans = [];
  /** @type {Instance[]} */
  #instances = [];

  /**
   * @param {Job} job
   * @param {Submission} submission
   */
  constructor(job, submission) {
    this.job = job;
    this.request = parseObject(submission.body) ?? {};
    /** The game as it was written. */
    this.document = job.kind === "solve" ? this.request : field(this.request, "game");
    this.#writtenGame = readGame(this.document);
  }

  /** The game that the result is of: after a fit, it has the best order and parameters. */
  get game() {
    const best = this.job.result?.orders?.[0];
    return best ? fitted(this.#writtenGame, best) : this.#writtenGame;
  }

  get isActive() {
    return this.job.state === "queued" || this.job.state === "running";
  }

  get hasAnswer() {
    return ["solved", "converged", "relaxed"].includes(this.job.result?.status ?? "");
  }

  /** The answer, or the point reached so far. */
  get players() {
    return this.job.result?.players ?? (this.#plans.length > 0 ? drivenBy(this.#plans) : this.#latestPlayers);
  }

  /** The answer first, then its alternatives. */
  get equilibria() {
    return [this.players, ...(this.job.result?.alternatives ?? []).map(({ players }) => players)];
  }

  get rounds() {
    return this.job.result?.rounds ?? this.#rounds;
  }

  get plans() {
    return this.job.result?.plans ?? this.#plans;
  }

  get instances() {
    // The instances of a fit are its orders, which mean little until they can be compared.
    return this.job.kind === "study" ? this.job.result?.instances ?? this.#instances : [];
  }

  /**
   * Resolves when the job ends, and rejects with an AbortError after `leave`.
   * @param {(type: string) => void} onEvent
   */
  async follow(onEvent = () => {}) {
    if (!this.isActive) {
      return;
    }
    for await (const { type, data } of jobEvents(this.job.id, this.#following.signal)) {
      this.#record(type, data);
      onEvent(type);
    }
  }

  /** Stops listening. The job goes on. */
  leave() {
    this.#following.abort();
  }

  /**
   * Cancels the job once nobody wants it, which may be so already.
   * @param {AbortSignal} signal
   */
  abandonOn(signal) {
    // If this fails, the job merely runs to its end.
    const abandon = () => this.cancel().catch(() => {});
    if (signal.aborted) {
      abandon();
    } else {
      signal.addEventListener("abort", abandon);
    }
  }

  async cancel() {
    if (this.isActive) {
      await cancelJob(this.job.id);
    }
  }

  /**
   * @param {string} type
   * @param {any} data
   */
  #record(type, data) {
    switch (type) {
      case "state":
        // A job counts as ended only once its result is here.
        this.job.state = data.state === "queued" ? "queued" : "running";
        break;
      case "progress":
        this.job.progress = data;
        break;
      case "round":
        this.#rounds.push(data);
        this.#latestPlayers = data.players ?? this.#latestPlayers;
        break;
      case "step":
        this.#plans.push(data);
        break;
      case "instance":
        this.#instances.push(data);
        break;
      case "result":
        this.job = data;
        break;
    }
  }
}

/**
 * @param {Game} game
 * @param {Order} order
 * @returns {Game}
 */
function fitted(game, { preferences, parameters }) {
  const players = game.players.map((player) => {
    const names = Object.hasOwn(preferences, player.name) ? preferences[player.name] : [];
    const ranked = player.preferences.toSorted((one, other) => names.indexOf(one.name) - names.indexOf(other.name));
    return { ...player, preferences: ranked };
  });
  return { ...game, players, constants: { ...game.constants, ...parameters } };
}

/**
 * What a simulation has driven so far: the first step of each plan.
 * @param {Plan[]} plans
 * @returns {PlayerResult[]}
 */
function drivenBy(plans) {
  const usable = plans.filter(({ players }) => players.length > 0);
  return (usable[0]?.players ?? []).map(({ name, states, controls }, index) => {
    const own = usable.map(({ players }) => players[index]);
    return {
      name,
      states: Object.fromEntries(Object.keys(states).map((state) =>
        [state, [states[state][0], ...own.map((plan) => plan.states[state][1])]])),
      controls: Object.fromEntries(Object.keys(controls).map((control) =>
        [control, own.map((plan) => plan.controls[control][0])])),
    };
  });
}
