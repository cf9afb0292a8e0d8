import { byId } from "./dom.js";

/**
 * Takes a file from the "Open a file" button, or dropped anywhere on the page.
 * @param {(file: File) => void} onFile
 */
export function setUpFileDrop(onFile) {
  const picker = byId("file", HTMLInputElement);
  const hint = byId("drop-hint");

  byId("open-file").addEventListener("click", () => picker.click());
  picker.addEventListener("change", () => {
    if (picker.files?.length) {
      onFile(picker.files[0]);
    }
    // Otherwise choosing the same file again would not count as a change.
    picker.value = "";
  });

  addEventListener("dragover", (event) => {
    if (event.dataTransfer?.types.includes("Files")) {
      event.preventDefault();
      hint.hidden = false;
    }
  });
  addEventListener("dragleave", () => {
    hint.hidden = true;
  });
  // Captured, because the editor would insert the file at the cursor.
  addEventListener("drop", (event) => {
    hint.hidden = true;
    if (event.dataTransfer?.files.length) {
      event.preventDefault();
      event.stopPropagation();
      onFile(event.dataTransfer.files[0]);
    }
  }, { capture: true });
}
