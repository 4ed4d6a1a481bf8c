// What the narrow and the printed layouts cannot do in CSS.
(() => {
  // On a narrow screen the sidebar is a drawer.
  document.addEventListener("click", ({ target }) => {
    if (!target.closest("[data-drawer]")) return;
    const handle = document.getElementById("drawer-handle");
    handle.ariaExpanded = String(handle.ariaExpanded !== "true");
    handle.focus();
  });

  // The server lays the figure out for a phone too, but only where the style sheet might choose that layout.
  const narrow = matchMedia("screen and (max-width: 60rem)");
  class NarrowBinding extends Shiny.InputBinding {
    find(scope) { return $(scope).find("#narrow"); }
    getValue() { return narrow.matches; }
    subscribe(_, changed) { narrow.addEventListener("change", () => narrow.matches && changed(false)); }
  }
  Shiny.inputBindings.register(new NarrowBinding(), "hfc.narrow");

  // Paper does not scroll, so a wide table is shrunk to fit A4 or Letter.
  const PAPER_REMS = 50;
  addEventListener("beforeprint", () => {
    const rem = parseFloat(getComputedStyle(document.documentElement).fontSize);
    for (const table of document.querySelectorAll(".scroller table")) {
      const whole = document.createElement("div");
      Object.assign(whole, { className: "scroller", style: "width: 0" }).append(table.cloneNode(true));
      document.body.append(whole);
      table.style.setProperty("--fit-to-paper", Math.min(1, (PAPER_REMS * rem) / whole.scrollWidth));
      whole.remove();
    }
  });
})();
