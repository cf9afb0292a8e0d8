import { parse } from "../../vendor/yaml.js";

/** As the service tells them apart: YAML starts with a key or with ---, and JSON with a bracket or a comment. */
const YAML_START = /^(?:\s|#[^\r\n]*[\r\n])*(?:---\s|%YAML|(?:"[^"\r\n]*"|'[^'\r\n]*'|[\w$][\w$. -]*):\s)/;

/** @param {string} text */
export function isYaml(text) {
  return YAML_START.test(text);
}

/**
 * A document in YAML as JSON, which is what the page can edit. Anything else, and wrong YAML too, stays as it is.
 * @param {string} text
 */
export function asJson(text) {
  if (!isYaml(text)) {
    return text;
  }
  try {
    return JSON.stringify(parse(text, { merge: true, logLevel: "error" }), null, 2);
  } catch {
    return text;
  }
}
