// Streamlit adds a history entry for a new page, and another for each write of the query. Here only the
// first entry after something that the visitor did is added, and the rest replace it. So Back undoes one act.
function mergeHistory() {
  let acted = false;
  for (const event of ["click", "pointerup", "keydown", "change", "drop"]) {
    addEventListener(event, () => (acted = true), true);
  }
  addEventListener("popstate", () => (acted = false));
  const push = history.pushState.bind(history);
  history.pushState = (...entry) => {
    if (acted && location.search) push(...entry);
    else history.replaceState(...entry);
    acted = false;
  };
}

// On a phone the sidebar is a drawer that holds the pages' links, and Streamlit leaves it over the new page.
function workDrawer() {
  const press = (name) => document.querySelector(`button[data-testid="${name}"], [data-testid="${name}"] button`)?.click();
  addEventListener("click", ({ target }) => {
    if (target.closest?.('[data-testid="stSidebarNavLink"]')) press("stSidebarCollapseButton");
    if (target.closest?.(".smss-rule-line button")) {
      press("stExpandSidebarButton");
      document.querySelector(".st-key-rule details:not([open]) summary")?.click();
    }
  });
}

export default function ({ data }) {
  // By this, a reload finds the visitor's draft, edits and grades.
  if (data.visitor) document.cookie = `smss-visitor=${data.visitor}; path=/; max-age=31536000; samesite=strict${location.protocol === "https:" ? "; secure" : ""}`;
  if (globalThis.smssFrame) return;
  globalThis.smssFrame = true;
  mergeHistory();
  workDrawer();
  offerTour();
  // The server leaves the first address to us, since its own write would add an entry.
  if (data.query) history.replaceState({}, "", `${location.pathname}?${data.query}`);
}
