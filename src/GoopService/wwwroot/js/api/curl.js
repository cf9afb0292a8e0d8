import { apiKey } from "../page/api-key.js";
import { ROUTES } from "./client.js";

/**
 * The shell command that submits the same job. It names the key by a variable, so that it is safe to share.
 * @param {import("./types.js").Submission} submission whose body is JSON, so no line of it can end the here-document
 */
export function curlCommand({ kind, body }) {
  const address = new URL(`${ROUTES[kind]}?wait=60`, location.href).href.replaceAll("'", "%27");
  const options = [
    `curl -sS '${address}'`,
    "-H 'Content-Type: application/json'",
    ...(apiKey() ? ['-H "Authorization: Bearer $GOOP_API_KEY"'] : []),
    "--data-binary @- <<'JSON'",
  ];
  return `${options.join(" \\\n  ")}\n${body.trim()}\nJSON\n`;
}
