import { byId } from "./dom.js";

const STORAGE_NAME = "goop.apiKey";

const dialog = byId("key-dialog", HTMLDialogElement);
const field = byId("key", HTMLInputElement);
const remember = byId("remember-key", HTMLInputElement);

/** The key to send; empty when there is none. */
export function apiKey() {
  return sessionStorage.getItem(STORAGE_NAME) ?? localStorage.getItem(STORAGE_NAME) ?? "";
}

export function askForApiKey() {
  field.value = apiKey();
  remember.checked = localStorage.getItem(STORAGE_NAME) !== null;
  dialog.showModal();
}

/** @param {() => void} onChange */
export function setUpApiKey(onChange) {
  byId("show-key").addEventListener("click", askForApiKey);
  byId("close-key").addEventListener("click", () => dialog.close());
  byId("key-form").addEventListener("submit", () => {
    sessionStorage.removeItem(STORAGE_NAME);
    localStorage.removeItem(STORAGE_NAME);
    (remember.checked ? localStorage : sessionStorage).setItem(STORAGE_NAME, field.value.trim());
    onChange();
  });
}
