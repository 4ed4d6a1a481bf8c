// Draws plotly figures when they come into view. Plotly is 5 MB, so the numbers never wait for it.
const hfcPlots = (() => {
  let loading;
  const colour = (name) => getComputedStyle(document.documentElement).getPropertyValue(name).trim();

  function plotly() {
    loading ??= new Promise((resolve, reject) => {
      const src = document.querySelector("meta[name=hfc-plotly]").content;
      document.head.append(Object.assign(document.createElement("script"), { src, onload: resolve, onerror: reject }));
    });
    return loading;
  }

  async function draw(plot) {
    await plotly();
    if (!plot.isConnected || !plot.clientWidth) return;
    const themed = (key, value) => (/color$/.test(key) ? colour(value.slice(4, -1)) : value);
    const { data, layout } = JSON.parse(plot.dataset.figure, themed);
    const size = parseFloat(getComputedStyle(plot).fontSize);
    layout.font = { family: getComputedStyle(plot).fontFamily, size, color: colour("--hfc-ink") };
    layout.paper_bgcolor = layout.plot_bgcolor = colour("--hfc-card");
    layout.xaxis.gridcolor = layout.yaxis.gridcolor = colour("--hfc-line");
    layout.width = plot.clientWidth;
    await Plotly.react(plot, data, layout, { displayModeBar: false, showSendToCloud: false });
  }

  const sizes = new ResizeObserver((entries) => entries.forEach(({ target }) => draw(target)));
  const arrivals = new IntersectionObserver(
    (entries) => entries.filter((entry) => entry.isIntersecting).forEach(({ target }) => sizes.observe(target)),
    { rootMargin: "400px" },
  );
  new MutationObserver(() => document.querySelectorAll(".plot.js-plotly-plot").forEach(draw))
    .observe(document.documentElement, { attributeFilter: ["data-bs-theme"] });

  return {
    watch: (slot) => slot.querySelectorAll(".plot").forEach((plot) => arrivals.observe(plot)),
    release: (slot) => slot.querySelectorAll(".plot").forEach((plot) => {
      arrivals.unobserve(plot);
      sizes.unobserve(plot);
      window.Plotly?.purge(plot);
    }),
    async save(plot, filename) {
      await draw(plot);
      await Plotly.downloadImage(plot, { format: "png", scale: 3, filename });
    },
  };
})();
