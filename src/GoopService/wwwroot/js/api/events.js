// Server-sent events, read with fetch because EventSource cannot send an API key.
import { ApiError, jobPath, request } from "./client.js";

const RETRY_MILLISECONDS = 1000;
const MOST_RETRIES = 20;

/**
 * A job's events up to and including `result`. A broken connection resumes after the last event seen.
 * @param {string} id
 * @param {AbortSignal} signal
 * @returns {AsyncGenerator<{ type: string, data: any }>}
 */
export async function* jobEvents(id, signal) {
  let lastId = "";
  for (let retries = 0; retries < MOST_RETRIES; retries++) {
    try {
      const headers = new Headers(lastId ? { "Last-Event-ID": lastId } : {});
      for await (const event of readEvents(await request(`${jobPath(id)}/events`, { headers, signal }))) {
        signal.throwIfAborted();
        retries = 0;
        lastId = event.id || lastId;
        yield { type: event.type, data: JSON.parse(event.data) };
        if (event.type === "result") {
          return;
        }
      }
    } catch (error) {
      if (!isPassing(error)) {
        throw error;
      }
    }
    await new Promise((resolve) => setTimeout(resolve, RETRY_MILLISECONDS));
  }
  throw new ApiError(0, "The connection to the service was lost. Reload the page to follow this job again.");
}

/**
 * Whether trying again may help. A stream that breaks throws a TypeError.
 * @param {unknown} error
 */
function isPassing(error) {
  return error instanceof TypeError || (error instanceof ApiError && (error.status === 0 || error.status >= 500));
}

/** @param {Response} response */
async function* readEvents(response) {
  let event = { id: "", type: "message", data: "" };
  for await (const line of readLines(response)) {
    const [, field, value] = /^([^:]*):? ?(.*)$/s.exec(line) ?? [];
    if (line === "") {
      if (event.data) {
        yield event;
      }
      event = { id: "", type: "message", data: "" };
    } else if (field === "id") {
      event.id = value;
    } else if (field === "event") {
      event.type = value;
    } else if (field === "data") {
      event.data += `${value}\n`;
    }
  }
}

/** @param {Response} response */
async function* readLines(response) {
  const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
  let unfinished = "";
  for (let chunk = await reader?.read(); chunk && !chunk.done; chunk = await reader?.read()) {
    const lines = chunk.value.split("\n");
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() ?? "";
    yield* lines.map((line) => (line.endsWith("\r") ? line.slice(0, -1) : line));
  }
}
