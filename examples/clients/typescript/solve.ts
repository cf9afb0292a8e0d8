// Solves a game through types that are generated from the service's OpenAPI document. run.sh generates and runs it.
import createClient from "openapi-fetch";
import type { components, paths } from "./generated/api.js";

const key = process.env.GOOP_API_KEY;
const client = createClient<paths>({
  baseUrl: process.env.GOOP_URL ?? "http://localhost:5080",
  headers: key ? { Authorization: `Bearer ${key}` } : {},
});

// Two firms share a market. The first must fill a contract, and only then looks to its profit.
const game: components["schemas"]["Game"] = {
  name: "duopoly",
  players: [
    {
      name: "supplier",
      variables: ["output"],
      preferences: [
        { name: "contract", satisfy: "output >= 6" },
        { name: "profit", maximize: "output * (12 - output - rival.output)" },
      ],
    },
    {
      name: "rival",
      variables: ["output"],
      preferences: [{ name: "profit", maximize: "output * (12 - output - supplier.output)" }],
    },
  ],
};

const query = { wait: 60 };
let reply = await client.POST("/v1/jobs", { params: { query }, body: game });
while (reply.data?.state === "queued" || reply.data?.state === "running") {
  reply = await client.GET("/v1/jobs/{id}", { params: { path: { id: reply.data.id }, query } });
}

const result = reply.data?.result;
if (result?.status !== "solved" || !("players" in result)) {
  throw new Error(result?.message ?? reply.data?.error ?? JSON.stringify(reply.error));
}
console.log(result.players.map(({ name, variables }) => `${name} makes ${variables.output.toFixed(2)}`).join(", "));
