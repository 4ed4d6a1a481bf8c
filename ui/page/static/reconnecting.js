// After a lost connection the page loads itself again, as soon as the server answers and someone is there to see it.
// Waiting for a sign of life lets a host's idle timeout do its job.
(() => {
  const IDLE = 120_000;
  const [MOST_TRIES, WITHIN] = [3, 60_000];
  const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));
  let lastSign = Date.now();
  for (const sign of ["pointermove", "pointerdown", "keydown", "scroll", "focus", "online", "visibilitychange", "pageshow"]) {
    addEventListener(sign, () => { lastSign = Date.now(); }, { capture: true, passive: true });
  }

  const answers = (route) => fetch(route, { cache: "no-store", signal: AbortSignal.timeout(20_000) }).then(({ ok }) => ok, () => false);

  let turnedAway = false;
  Shiny.addCustomMessageHandler("hfc-busy", async ({ ask }) => {
    turnedAway = true;
    document.getElementById("busy").hidden = false;
    do await pause(2000 + 6000 * Math.random());
    while (document.hidden || !(await answers(ask)));
    location.reload();
  });

  $(document).one("shiny:disconnected", async () => {
    const notice = document.getElementById("disconnected");
    // Leaving the page also disconnects it.
    await pause(300);
    if (turnedAway) return;
    notice.hidden = false;
    const tries = (hfcKeeping.read("reconnections") ?? []).filter((time) => Date.now() - time < WITHIN);
    if (tries.length >= MOST_TRIES) {
      notice.firstElementChild.textContent = "The connection keeps dropping. Your work is kept in this tab: reconnect in a moment, or start over.";
      return;
    }
    // At random, so that a class does not return all at once.
    do await pause(300 + 1500 * Math.random());
    while (document.hidden || Date.now() - lastSign > IDLE || !(await answers("health")));
    hfcKeeping.write("reconnections", [...tries, Date.now()]);
    location.reload();
  });

  // The open folds, the place on the page and a dialog that was being filled in come back too.
  addEventListener("pagehide", () => {
    const dialog = document.querySelector("dialog[open]");
    const draft = dialog && { id: dialog.id, values: [...dialog.querySelectorAll("[name]")].map(({ value }) => value) };
    const open = [...document.querySelectorAll("details[id][open]")].map(({ id }) => id);
    hfcKeeping.write("place", { top: scrollY, open, draft });
  });
  document.addEventListener("DOMContentLoaded", () => {
    const place = hfcKeeping.read("place");
    if (!place) return;
    if (place.draft) hfcActions.reopen(document.getElementById(place.draft.id), place.draft.values);
    const closed = new Set(place.open);
    function restore() {
      for (const id of closed) if (document.getElementById(id)?.toggleAttribute("open", true)) closed.delete(id);
      scrollTo({ top: place.top, behavior: "instant" });
    }
    const growth = new ResizeObserver(restore);
    growth.observe(document.body);
    for (const sign of ["wheel", "pointerdown", "keydown"]) addEventListener(sign, () => growth.disconnect(), { once: true });
    setTimeout(() => growth.disconnect(), 10_000);
  });
})();
