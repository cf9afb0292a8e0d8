// The settings of a fit. They are mostly lists of numbers, so they are edited as JSON.
import { byId } from "../page/dom.js";
import { isSameWord, parseObject } from "./document.js";

const box = byId("fit-settings", HTMLTextAreaElement);

export function setUpFitForm() {
  box.addEventListener("input", () =>
    box.setCustomValidity(parseObject(box.value) ? "" : "Write a JSON object with observed, and fit or reorder."));
}

export function readFit() {
  return parseObject(box.value) ?? {};
}

/** @param {Record<string, any> | null} request a fit's, or null to keep what the box has */
export function writeFit(request) {
  if (request) {
    const fields = Object.entries(request)
      .filter(([name]) => !isSameWord(name, "game"))
      .map(([name, value]) => `  ${JSON.stringify(name)}: ${JSON.stringify(value)}`);
    box.value = `{\n${fields.join(",\n")}\n}`;
    box.setCustomValidity("");
  }
}
