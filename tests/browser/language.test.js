import assert from "node:assert/strict";
import { viewerTest } from "./harness.js";
import { assertNear } from "./viewer.js";

const DETOUR = `
name: detour
horizon: 2
dt: 1
parameters: { half: 1 }
shapes:
  crate: { box: [-half, -half, half, half] }
  lane: { path: [[-4, -3], [0, -2], [4, -3]] }
define: { apart: a.py - b.py, limit: 2*half }
players:
  - name: a
    dynamics: singleIntegrator
    initialState: { px: -4, py: 2 }
    define: { clearance: distance(crate) }
    preferences: [{ name: cruise, minimise: (vx - 4)^2 + vy^2 }]
  - { name: b, like: a, initialState: { py: -2 } }
`;

viewerTest("a job in YAML shows its shapes to scale, its copied players and its outputs", async (viewer, page) => {
  const { id } = await (await page.request.post("/v1/jobs?wait=60", { data: DETOUR })).json();
  await page.goto(`/#job=${id}`);
  assert.equal(await viewer.ended(), "solved");
  await page.getByText("step 2 of 2").waitFor();

  const [a, b] = await Promise.all(["a", "b"].map((name) => viewer.placeOf(name)));
  const width = await page.locator("#scene .shape").evaluate((path) => /** @type {any} */ (path).getBBox().width);
  assertNear(width / (b.y - a.y), 0.5);
  assert.equal(await page.locator("#scene .track").count(), 1);
  assert.ok(await page.getByLabel("Preferences of b").getByText("cruise").isVisible());
  assert.deepEqual(await viewer.rows("Outputs"), [["limit", "2"]]);
  const captions = await page.locator("#trajectories figcaption").allInnerTexts();
  assert.deepEqual(captions.filter((text) => text.endsWith("output")), ["apart output", "clearance output"]);
});
