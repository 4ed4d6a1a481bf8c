"""The baseline for `benchmarks.page`: the least that a Shiny app can do with an upload."""

import pandas as pd
from shiny import App, Inputs, render, req, ui
from starlette.responses import PlainTextResponse
from starlette.routing import Route


def server(inputs: Inputs) -> None:
    @render.text
    def means() -> str:
        frame = pd.read_csv(req(inputs.file())[0]["datapath"])
        return frame.groupby("group")["score"].mean().to_string()


app = App(ui.page_fluid(ui.input_file("file", "File"), ui.output_text("means")), server)
app.starlette_app.router.routes.insert(0, Route("/health", lambda _: PlainTextResponse("ok")))
