import { byId } from "../page/dom.js";

/** A run plays in real time, unless that would be too short to follow or too long to sit through. */
const SHORTEST_SECONDS = 3;
const LONGEST_SECONDS = 15;

/** The play button, the slider and the clock. Time is counted in steps, and may lie between two. */
export class Playback {
  #button = byId("play");
  #slider = byId("scrub", HTMLInputElement);
  #onTime;
  #steps = 0;
  #dt = 1;
  #frame = 0;
  time = 0;

  /** @param {(time: number) => void} onTime */
  constructor(onTime) {
    this.#onTime = onTime;
    this.#button.addEventListener("click", () => (this.#frame ? this.stopAt(this.time) : this.play()));
    this.#slider.addEventListener("input", () => this.stopAt(this.#slider.valueAsNumber));
    this.#slider.addEventListener("keydown", (event) => {
      const target = { ArrowLeft: Math.ceil(this.time) - 1, ArrowRight: Math.floor(this.time) + 1 }[event.key];
      if (target !== undefined) {
        event.preventDefault();
        this.stopAt(target);
      }
    });
  }

  /**
   * @param {number} steps
   * @param {number} dt
   */
  setLength(steps, dt) {
    this.#steps = steps;
    this.#dt = dt;
    this.#slider.max = String(steps);
    byId("playback").hidden = steps === 0;
    this.#moveTo(this.time);
  }

  /** Plays from the start. A user who asked for less motion gets the last picture. */
  present() {
    this.stopAt(this.#steps);
    if (!matchMedia("(prefers-reduced-motion: reduce)").matches) {
      this.play();
    }
  }

  play() {
    const from = this.time < this.#steps ? this.time : 0;
    const seconds = Math.min(Math.max(this.#steps * this.#dt, SHORTEST_SECONDS), LONGEST_SECONDS);
    const began = performance.now();
    const advance = () => {
      const time = from + (performance.now() - began) / 1000 * this.#steps / seconds;
      if (time >= this.#steps) {
        this.stopAt(this.#steps);
      } else {
        this.#moveTo(time);
        this.#frame = requestAnimationFrame(advance);
      }
    };
    this.#button.textContent = "Pause";
    advance();
  }

  /** @param {number} time */
  stopAt(time) {
    cancelAnimationFrame(this.#frame);
    this.#frame = 0;
    this.#button.textContent = "Play";
    this.#moveTo(time);
  }

  /** @param {number} time */
  #moveTo(time) {
    this.time = Math.max(0, Math.min(time, this.#steps));
    const decimals = Math.max(1, -Math.floor(Math.log10(this.#dt)));
    const elapsed = (this.time * this.#dt).toFixed(decimals);
    const reading = `t = ${elapsed} · step ${Math.floor(this.time)} of ${this.#steps}`;
    this.#slider.valueAsNumber = this.time;
    this.#slider.ariaValueText = reading;
    byId("clock").textContent = reading;
    this.#onTime(this.time);
  }
}
