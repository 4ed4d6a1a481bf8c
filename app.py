"""What a host runs: `shiny run app.py`."""

from ui.page.app import build_app

app = build_app()
