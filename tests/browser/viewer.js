// The viewer as a user meets it, for the tests to drive.
import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { setTimeout as pause } from "node:timers/promises";

/** @import { Page } from "playwright-core" */

export const SERVICE = process.env.GOOP_URL ?? "http://localhost:5080";

/** Only a failing test waits this long, so it can allow for a machine under load. */
export const PATIENCE_MILLISECONDS = 60_000;

/**
 * Repeats assertions until they hold.
 * @param {() => Promise<void>} assertions
 */
export async function eventually(assertions) {
  const deadline = Date.now() + PATIENCE_MILLISECONDS;
  while (Date.now() < deadline) {
    try {
      return await assertions();
    } catch {
      await pause(50);
    }
  }
  return assertions();
}

/**
 * @param {number} actual
 * @param {number} expected
 */
export function assertNear(actual, expected, tolerance = 0.01) {
  assert.ok(Math.abs(actual - expected) <= tolerance, `${actual} is not within ${tolerance} of ${expected}`);
}

export class Viewer {
  /** @param {Page} page */
  constructor(page) {
    this.page = page;
  }

  /**
   * Submits a job as a pipeline would, and opens its link.
   * @param {object | string} request
   */
  async openJob(request, route = "jobs") {
    const body = typeof request === "string" ? request : JSON.stringify(request);
    const response = await fetch(`${SERVICE}/v1/${route}?wait=60`, { method: "POST", body });
    const job = await response.json();
    assert.ok(response.ok, JSON.stringify(job));
    await this.page.goto(`${SERVICE}/#job=${job.id}`);
    await this.ended();
    return job;
  }

  /** @param {string} name */
  button(name) {
    return this.page.getByRole("button", { name, exact: true });
  }

  /** Waits for the job to end, and returns its status. */
  async ended() {
    await this.button("Download JSON").waitFor();
    return this.page.locator("#job-status").innerText();
  }

  /**
   * Waits for the job that `action` starts to end, and returns its status.
   * @param {() => Promise<unknown>} action
   */
  async afterNewJob(action) {
    const before = this.page.url();
    await action();
    await this.page.waitForURL(({ href }) => href !== before);
    return this.ended();
  }

  run(verb = "Solve") {
    return this.afterNewJob(() => this.button(verb).click());
  }

  /** @param {string} text replaces the game */
  async type(text) {
    await this.page.getByRole("tab", { name: "JSON" }).click();
    await this.page.getByLabel("Game JSON").click();
    await this.page.keyboard.press("ControlOrMeta+A");
    await this.page.keyboard.insertText(text);
  }

  /**
   * @param {string} label
   * @param {string[]} without the titles of columns to leave out; how a value was proved is the solver's choice
   * @returns {Promise<string[][]>} the cells of the table's body, without the headings of its row groups
   */
  rows(label, without = ["Proof"]) {
    return this.page.getByRole("table", { name: label }).locator("tbody tr").evaluateAll((rows, unwanted) =>
      rows.map((row) => {
        const titles = [...row.closest("table")?.querySelectorAll("thead th") ?? []].slice(1);
        const cells = [...row.querySelectorAll("td")].map((cell) => cell.textContent ?? "");
        return cells.filter((_, column) => !unwanted.includes(titles[column].textContent ?? ""));
      }), without);
  }

  /**
   * Where a player is drawn, in pixels.
   * @param {string} name
   */
  async placeOf(name, layer = "answer") {
    const transform = await this.page.locator(`#scene .${layer}[data-player="${name}"]`).getAttribute("transform");
    const [x, y] = (transform?.match(/[-\d.]+/g) ?? []).map(Number);
    return { x, y };
  }

  /** @param {string} name of the button */
  async download(name) {
    const [file] = await Promise.all([this.page.waitForEvent("download"), this.button(name).click()]);
    return readFile(await file.path(), "utf8");
  }

  /** @param {string} name of the button */
  async copy(name) {
    await this.page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
    await this.button(name).click();
    await this.page.getByText("copied").waitFor();
    return this.page.evaluate(() => navigator.clipboard.readText());
  }
}
