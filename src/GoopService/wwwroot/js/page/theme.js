import { byId } from "./dom.js";

const STORAGE_NAME = "goop.theme";

/**
 * Follows the system's theme until the user picks one.
 * @param {() => void} onChange
 */
export function setUpTheme(onChange) {
  const picker = byId("theme", HTMLSelectElement);
  picker.value = localStorage.getItem(STORAGE_NAME) ?? "";
  document.documentElement.dataset.theme = picker.value;
  picker.addEventListener("change", () => {
    localStorage.setItem(STORAGE_NAME, picker.value);
    document.documentElement.dataset.theme = picker.value;
    onChange();
  });
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", onChange);
}
