// Copying and saving tables, plots and reports.
(() => {
  async function download(route) {
    const response = await fetch(`session/${Shiny.shinyapp.config.sessionId}/dynamic_route/${route}`);
    if (!response.ok) {
      const explained = response.status === 422;
      throw new Error(explained ? await response.text() : "The download failed. Reload the page and try again.");
    }
    const name = decodeURIComponent(response.headers.get("x-file-name"));
    const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(await response.blob()), download: name });
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  }

  // The copy event works on plain HTTP too, where navigator.clipboard is absent.
  function copy(table) {
    const copied = table.cloneNode(true);
    copied.querySelectorAll(".pick").forEach((cell) => cell.remove());
    const rows = [...copied.rows].map((row) => [...row.cells].map((cell) => {
      if (cell.matches("td.num")) return (cell.textContent = cell.textContent.replace("−", "-"));
      cell.setAttribute("style", 'mso-number-format:"\\@"');
      const text = cell.textContent.replace(/\s+/g, " ");
      return /^\s*[=+\-@"]/.test(text) ? `'${text}` : text;
    }).join("\t"));
    document.addEventListener("copy", (event) => {
      event.clipboardData.setData("text/plain", rows.join("\n"));
      event.clipboardData.setData("text/html", copied.outerHTML);
      event.preventDefault();
    }, { once: true });
    if (!document.execCommand("copy")) throw new Error("The browser refused to copy. Use the CSV button.");
    tell("Table copied.");
  }

  function tell(message, type = "message") {
    const html = Object.assign(document.createElement("span"), { textContent: message }).outerHTML;
    Shiny.notifications.show({ html, type, duration: type === "error" ? 12_000 : 2_000 });
    document.getElementById("announcer").textContent = message;
  }

  const tools = {
    copy: (block) => copy(block.querySelector("table")),
    csv: (block) => download(`table?key=${block.dataset.key}`),
    image: (block) => hfcPlots.save(block.querySelector(".plot"), block.dataset.key),
  };

  document.addEventListener("click", async ({ target }) => {
    const button = target.closest("[data-tool], [data-download]");
    if (!button || button.classList.contains("working")) return;
    button.classList.add("working");
    try {
      await (button.dataset.tool ? tools[button.dataset.tool](button.closest(".block")) : download(button.dataset.download));
    } catch (error) {
      tell(error.message, "error");
    } finally {
      button.classList.remove("working");
    }
  });
})();
