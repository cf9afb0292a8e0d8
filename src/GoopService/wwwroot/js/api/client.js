import { apiKey } from "../page/api-key.js";
import { decodeText } from "../page/decode.js";

/** @import { Job, Submission } from "./types.js" */

/** Where each kind of job is posted. Paths are relative, so that the viewer also works behind a path prefix. */
export const ROUTES = { solve: "v1/jobs", simulation: "v1/simulations", study: "v1/studies", fit: "v1/fits" };

/** A refusal by the service, or status 0 when it cannot be reached. */
export class ApiError extends Error {
  /**
   * @param {number} status
   * @param {string} message
   * @param {{ errors?: Record<string, string[]>, line?: number, column?: number }} details
   *   what is wrong with a document, by path, or where it stops being JSON
   */
  constructor(status, message, { errors = {}, line, column } = {}) {
    super(message);
    this.status = status;
    this.errors = errors;
    this.line = line;
    this.column = column;
  }
}

/**
 * @param {string} path
 * @param {RequestInit} options
 */
export async function request(path, options = {}) {
  const headers = new Headers(options.headers);
  if (apiKey()) {
    headers.set("Authorization", `Bearer ${apiKey()}`);
  }
  const response = await fetch(path, { ...options, headers }).catch((error) => {
    throw options.signal?.aborted ? error : new ApiError(0, "The service cannot be reached. Is it still running?");
  });
  if (!response.ok) {
    throw await refusalOf(response);
  }
  return response;
}

/**
 * @param {string} path
 * @param {AbortSignal} [signal]
 */
export async function getJson(path, signal) {
  return (await request(path, { signal })).json();
}

/**
 * @param {string} path
 * @param {AbortSignal} [signal]
 */
export async function getText(path, signal) {
  return decodeText(await request(path, { signal }));
}

/**
 * @param {string} path
 * @param {string} body JSON
 * @param {AbortSignal} [signal]
 */
export async function postJson(path, body, signal) {
  const headers = { "Content-Type": "application/json" };
  return (await request(path, { method: "POST", headers, body, signal })).json();
}

/**
 * @param {Submission} submission
 * @returns {Promise<Job>}
 */
export function submit({ kind, body }) {
  return postJson(ROUTES[kind], body);
}

/** @param {string} id */
export function jobPath(id) {
  return `v1/jobs/${encodeURIComponent(id)}`;
}

/** @param {string} id */
export function cancelJob(id) {
  return request(`${jobPath(id)}/cancel`, { method: "POST" });
}

/** @param {Response} response */
async function refusalOf(response) {
  if (response.status === 401) {
    return new ApiError(401, apiKey() ? "The service does not accept this API key." : "This service needs an API key.");
  }
  // A proxy in between may answer with something other than problem details.
  const problem = await response.json().catch(() => ({}));
  const message = problem.detail ?? problem.title ?? `The service answered with status ${response.status}.`;
  return new ApiError(response.status, message, problem);
}
