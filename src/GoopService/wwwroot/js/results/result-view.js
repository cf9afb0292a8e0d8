import { readGame } from "../game/document.js";
import { byId, fill } from "../page/dom.js";
import { Playback } from "../scene/playback.js";
import { Scene } from "../scene/scene.js";
import { Baseline } from "./baseline.js";
import { showBroken } from "./broken-table.js";
import { showConvergence } from "./convergence.js";
import { showFit } from "./fit-view.js";
import { showOutputs } from "./outputs.js";
import { PlotCard } from "./plot-card.js";
import { showPreferences } from "./preference-table.js";
import { showPricePlots } from "./price-plots.js";
import { showPrices } from "./price-table.js";
import { showStudyBaselines } from "./study-baselines.js";
import { showStudyInstances } from "./study-instances.js";
import { showSummary } from "./summary.js";
import { showTrajectories, stepsOf, timeStepOf } from "./trajectory-plots.js";
import { showVariables } from "./variable-table.js";

/**
 * @import { Game, PlayerResult } from "../api/types.js"
 * @import { Run } from "../jobs/run.js"
 */

/** Events come faster than plots are worth redrawing. */
const LIVE_REDRAW_MILLISECONDS = 150;

/** The right-hand side of the page: a game before it is run, or a job as it runs and once it has ended. */
export class ResultView {
  #scene = new Scene();
  #trajectories = new PlotCard("trajectories", "plots");
  #pricePlots = new PlotCard("price-plots", "plots");
  #convergence = new PlotCard("convergence", "plots wide");
  #gaps = new PlotCard("study-gaps", "plots");
  #fit = new PlotCard("fit-plots", "plots");
  #playback = new Playback((time) => this.#moveTo(time));
  #baseline = new Baseline(() => this.draw());
  /** @type {Game | null} */
  #game = null;
  #equilibrium = 0;
  #timeStep = 1;
  #pendingRedraw = 0;
  /** @type {Run | null} */
  run = null;

  constructor() {
    byId("previous-equilibrium").addEventListener("click", () => this.#stepThroughEquilibria(-1));
    byId("next-equilibrium").addEventListener("click", () => this.#stepThroughEquilibria(1));
  }

  /** @param {Game | null} game a valid one, whose players are shown at their starts */
  preview(game) {
    this.#reset(game, null);
  }

  /**
   * Shows a job, live until it ends.
   * @param {Run} run
   */
  async follow(run) {
    this.#reset(run.game, run);
    await run.follow((type) => {
      if (["state", "progress"].includes(type)) {
        showSummary(run.game, run.job);
      } else {
        this.#pendingRedraw ||= window.setTimeout(() => this.draw(), LIVE_REDRAW_MILLISECONDS);
      }
    });
    this.#game = run.game;
    this.#baseline.compareWith(isComparable(run) ? run : null);
    this.draw();
    if (this.#scene.isShown) {
      this.#playback.present();
    }
  }

  draw() {
    clearTimeout(this.#pendingRedraw);
    this.#pendingRedraw = 0;
    const { run } = this;
    const { equilibria = [[]], rounds = [], plans = [] } = run ?? {};
    const players = equilibria[this.#equilibrium];
    const written = this.#game ?? readGame(null);
    this.#timeStep = timeStepOf(written, players);
    const game = { ...written, dt: this.#timeStep };
    const result = run?.job.result;
    const outputs = (result?.alternatives?.[this.#equilibrium - 1] ?? result)?.outputs ?? {};
    const baseline = this.#baseline.players;
    const onStage = players.length === 0 && run?.job.kind !== "study" ? startsOf(game) : players;

    showSummary(this.#game, run?.job);
    byId("comparison").hidden = !run || !isComparable(run);
    byId("alternatives").hidden = equilibria.length < 2;
    fill(byId("equilibrium"), `Equilibrium ${this.#equilibrium + 1} of ${equilibria.length}`);
    this.#scene.show({ game, players: onStage, baseline, plans });
    showBroken(run, this.#equilibrium);
    showFit(this.#fit, game, run?.job.result);
    showVariables(players, baseline);
    showOutputs(players, outputs);
    showPreferences(game, players, baseline, run?.hasAnswer ?? false);
    showTrajectories(this.#trajectories, game, players, baseline, outputs);
    showPrices(game, players);
    showPricePlots(this.#pricePlots, game, players);
    showConvergence(this.#convergence, rounds, plans);
    showStudyBaselines(this.#gaps, game, run?.job.result?.baselines ?? []);
    showStudyInstances(run?.instances ?? []);

    this.#playback.setLength(stepsOf(players), game.dt);
    if (run?.isActive) {
      this.#playback.stopAt(stepsOf(players));
    }
  }

  /**
   * @param {Game | null} game
   * @param {Run | null} run
   */
  #reset(game, run) {
    this.run?.leave();
    this.run = run;
    this.#game = game;
    this.#equilibrium = 0;
    this.#playback.stopAt(0);
    this.#baseline.compareWith(null);
    this.draw();
  }

  /** @param {number} time in steps */
  #moveTo(time) {
    this.#scene.moveTo(time);
    this.#trajectories.markTime(this.#scene.isShown ? time * this.#timeStep : null);
  }

  /** @param {1 | -1} direction */
  #stepThroughEquilibria(direction) {
    const count = this.run?.equilibria.length ?? 1;
    this.#equilibrium = (this.#equilibrium + direction + count) % count;
    this.draw();
  }
}

/** @param {Run} run */
function isComparable(run) {
  return !run.isActive && run.players.length > 0 && run.job.kind !== "fit";
}

/**
 * @param {Game} game
 * @returns {PlayerResult[]}
 */
function startsOf(game) {
  return game.players.map(({ name, initialState }) => ({
    name,
    states: Object.fromEntries(Object.entries(initialState).map(([state, value]) => [state, [value]])),
    controls: {},
  }));
}
