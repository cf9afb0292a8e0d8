// Solves the highway example, swaps the ambulance's first two preferences, and solves it again: node reorder.mjs
const url = process.env.GOOP_URL ?? "http://localhost:5080";
const key = process.env.GOOP_API_KEY;

/**
 * @param {string} path
 * @param {object} [body] is posted
 */
async function call(path, body) {
  const response = await fetch(url + path, {
    method: body ? "POST" : "GET",
    headers: { "Content-Type": "application/json", ...(key && { Authorization: `Bearer ${key}` }) },
    body: JSON.stringify(body),
  });
  if (!response.ok) {
    throw new Error(`The service answered ${response.status}: ${await response.text()}`);
  }
  return response.json();
}

/** @param {object} game */
async function solveAndReport(game) {
  let job = await call("/v1/jobs?wait=60", game);
  while (job.state === "queued" || job.state === "running") {
    job = await call(`/v1/jobs/${job.id}?wait=60`);
  }
  if (job.status !== "solved") {
    throw new Error(job.error ?? job.result.message);
  }
  const [{ name, preferences, states }] = job.result.players;
  console.log(`With "${preferences[0].name}" first, the ${name} ends at ${states.px.at(-1).toFixed(1)} m.`);
}

const highway = await call("/v1/examples/highway");
await solveAndReport(highway);

const [first, second, ...rest] = highway.players[0].preferences;
highway.players[0].preferences = [second, first, ...rest];
await solveAndReport(highway);
