import { byId } from "./dom.js";

/**
 * Makes a tab list work by mouse and by arrow keys, and opens its first tab.
 * @param {HTMLElement} list
 */
export function setUpTabs(list) {
  const tabs = [...list.querySelectorAll("button")];

  /** @param {HTMLElement} chosen */
  function select(chosen) {
    for (const tab of tabs) {
      tab.ariaSelected = String(tab === chosen);
      tab.tabIndex = tab === chosen ? 0 : -1;
      byId(tab.getAttribute("aria-controls") ?? "").hidden = tab !== chosen;
    }
  }

  tabs.forEach((tab, index) => {
    tab.addEventListener("click", () => select(tab));
    tab.addEventListener("keydown", ({ key }) => {
      const direction = { ArrowLeft: -1, ArrowRight: 1 }[key];
      if (direction) {
        const neighbour = tabs[(index + direction + tabs.length) % tabs.length];
        select(neighbour);
        neighbour.focus();
      }
    });
  });
  select(tabs[0]);
}
