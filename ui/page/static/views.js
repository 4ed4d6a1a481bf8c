// Shows the server's blocks, replacing only those that changed, so that focus, scrolling and plots stay put.
(() => {
  let currentSource = -1;
  const announce = (text) => { document.getElementById("announcer").textContent = text; };

  function keepingPlace(view, change) {
    const focused = view.contains(document.activeElement) ? document.activeElement : null;
    const typed = focused?.type === "text" && focused.value !== focused.defaultValue && focused.dataset.sent !== focused.value;
    const open = [...view.querySelectorAll("details[id]")].map((fold) => [fold.id, fold.open]);
    const scrolled = [...view.querySelectorAll(".scroller[id]")].map((box) => [box.id, box.scrollLeft, box.scrollTop]);
    change();
    for (const [id, wasOpen] of open) document.getElementById(id)?.toggleAttribute("open", wasOpen);
    for (const [id, left, top] of scrolled) document.getElementById(id)?.scrollTo(left, top);
    const successor = focused?.id && !focused.isConnected && document.getElementById(focused.id);
    if (successor) {
      if (typed) successor.value = focused.value;
      successor.focus({ preventScroll: true });
    }
  }

  function show(view, fragments) {
    const old = [...view.children];
    const slots = fragments.map((html) => {
      // A control that the user changed no longer matches its markup, so it is drawn anew.
      const same = old.findIndex((slot) => slot.markup === html && !slot.dataset.touched);
      if (same >= 0) return old.splice(same, 1)[0];
      return Object.assign(document.createElement("div"), { innerHTML: html, markup: html });
    });
    keepingPlace(view, () => {
      for (const slot of old) { hfcPlots.release(slot); slot.remove(); }
      slots.forEach((slot, index) => {
        if (view.children[index] === slot) return;
        view.insertBefore(slot, view.children[index] ?? null);
        hfcPlots.watch(slot);
      });
    });
    const news = view.querySelector(".problem, .finding");
    if (news) announce(news.textContent);
  }

  // Hidden tabs are not recomputed until opened, so they are emptied the moment other data arrive.
  function forgetOtherData(source) {
    if (source <= currentSource) return;
    currentSource = source;
    for (const view of document.querySelectorAll(".view[data-source]")) {
      if (Number(view.dataset.source) < source) show(view, []);
    }
  }

  class ViewBinding extends Shiny.OutputBinding {
    find(scope) { return $(scope).find(".view"); }
    renderValue(view, payload) {
      if (!payload) return show(view, []);
      if (payload.source !== null) {
        forgetOtherData(payload.source);
        view.dataset.source = payload.source;
      }
      const stale = payload.waiting && view.querySelector(".block, .controls, .steady");
      view.classList.toggle("stale", Boolean(stale));
      view.setAttribute("aria-busy", String(payload.waiting));
      if (!stale) show(view, payload.fragments);
    }
  }
  Shiny.outputBindings.register(new ViewBinding(), "hfc.view");
})();
