"""The real app, with a list of the events that it handles and one file name that makes it fail."""

from importlib import import_module

from shiny import module
from starlette.responses import JSONResponse
from starlette.routing import Route

from ui import sources
from ui.page import controls

actions = {}
handle_events, read_table = controls.handle_events, sources.read_table


def recording(inputs, **handlers):
    actions[module.resolve_id("event")] = list(handlers)
    handle_events(inputs, **handlers)


def failing(data, name, *options):
    if name == "faulty.csv":
        raise ValueError(data)
    return read_table(data, name, *options)


controls.handle_events, sources.read_table = recording, failing
app = import_module("ui.page.app").build_app()
app.starlette_app.router.routes.insert(0, Route("/actions", lambda _: JSONResponse(actions)))
