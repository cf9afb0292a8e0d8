import assert from "node:assert/strict";
import { seller, sprint } from "./games.js";
import { viewerTest } from "./harness.js";
import { eventually } from "./viewer.js";

viewerTest("the theme follows the system until one is picked, which is then kept", async (viewer, page) => {
  const isDark = () => page.evaluate(() => Number(/\d+/.exec(getComputedStyle(document.body).backgroundColor)) < 64);
  await viewer.openJob(sprint);
  assert.equal(await isDark(), true);
  await page.getByLabel("Theme").selectOption("light");
  assert.equal(await isDark(), false);
  await page.reload();
  await viewer.ended();
  assert.equal(await isDark(), false);
}, { colorScheme: "dark" });

viewerTest("on a phone the scene is in view, and nothing is wider than the screen", async (viewer, page) => {
  const fits = () => eventually(async () =>
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360));
  const isSceneInView = async () => {
    const { y = -1, height = 0 } = await page.locator("#scene").boundingBox() ?? {};
    return y >= 0 && y + height <= 740;
  };
  await viewer.openJob(sprint);
  assert.ok(await isSceneInView());
  await fits();
  await page.getByRole("tab", { name: "JSON" }).click();
  await viewer.run();
  assert.ok(await isSceneInView());
  await fits();

  await page.getByLabel("Study").check();
  await page.getByRole("button", { name: "Vary a start" }).click();
  await viewer.run("Run the study");
  await fits();
}, { viewport: { width: 360, height: 740 } });

viewerTest("on a phone the values and prices need no scrolling, even beside long names", async (viewer, page) => {
  await viewer.openJob(seller);
  for (const card of ["#preferences", "#prices"]) {
    assert.equal(await page.locator(`${card} .scroller`).evaluate((box) => box.scrollWidth - box.clientWidth), 0);
  }
  assert.ok(await page.getByRole("cell", { name: "1 to 4" }).isVisible());
}, { viewport: { width: 390, height: 740 } });
