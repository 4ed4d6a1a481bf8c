"""Puts the three pages together as a Shiny app."""

import zlib
from importlib.metadata import distribution
from pathlib import Path

from htmltools import HTML, HTMLDependency, Tag, tags
from shiny import App, Inputs, Outputs, Session, ui
from starlette.responses import PlainTextResponse
from starlette.routing import Route

from hfc_core.messages import InputError

from ..server.host import Host
from ..server.settings import HostSettings
from ..server.shiny_internals import UNBATCHING_SCRIPT
from ..server.static import CompressedStaticFiles
from .analyze import analyze_server, analyze_ui
from .busy import busy_ui, place_route, turn_away
from .controls import handle_events
from .downloads import downloads_server
from .figure import offer_figures
from .keeping import holds_work, keeping_server, keeping_ui, page_tools, restored_record
from .learn import learn_server, learn_ui
from .options import from_button, from_fields
from .simulate import simulate_server, simulate_ui
from .source import source_server
from .visit import Visit

_TITLE = "Human-Friendly Contrasts"
_STATIC = Path(__file__).parent / "static"


def build_app() -> App:
    host = Host(HostSettings.from_environment())

    def server(inputs: Inputs, outputs: Outputs, session: Session) -> None:
        record, returning = restored_record(inputs), holds_work(inputs)
        if not host.capacity.has_place(returning):
            turn_away(session, returning)
            return
        host.warm_up()
        visit = Visit(host, session, {} if isinstance(record, InputError) else record)
        data = source_server("source", visit, str(record) if isinstance(record, InputError) else "")
        analyze_server(visit, data)
        learn_server("learn", visit, simulate_server("simulate", visit, data))
        keeping_server(visit, data)
        offer_figures(visit)
        downloads_server(visit)
        handle_events(
            inputs,
            option=lambda fields: data.change(**from_fields(fields)),
            change=lambda changes: data.change(**from_button(changes)),
            retry=lambda _: visit.work.retry(),
        )

    app = App(_page(), server)
    app.sanitize_errors = True
    health = Route("/health", lambda _: PlainTextResponse("ok"))
    app.starlette_app.router.routes[:0] = [host.uploads.route, health, place_route(host.capacity)]
    app.starlette_app.add_middleware(CompressedStaticFiles)
    app.on_shutdown(host.close)
    return app


def _page() -> Tag:
    return ui.page_navbar(
        ui.nav_panel("Analyze", analyze_ui(), value="analyze"),
        ui.nav_panel("Simulate", simulate_ui("simulate"), value="simulate"),
        ui.nav_panel("Learn", learn_ui("learn"), value="learn"),
        # Not a nav_control: a screen reader expects nothing but tabs in a list of tabs.
        header=tags.div(
            *page_tools(), ui.input_dark_mode(), class_="page-tools", role="region", aria_label="Page tools"
        ),
        navbar_options=ui.navbar_options(collapsible=False),
        title=tags.h1(_TITLE),
        window_title=_TITLE,
        lang="en",
        footer=[
            *keeping_ui(),
            busy_ui(),
            tags.div(id="narrow", hidden=True),
            tags.div(id="announcer", class_="visually-hidden", aria_live="polite"),
            tags.script(HTML(UNBATCHING_SCRIPT)),
            *_dependencies(),
        ],
    )


def _dependencies() -> list[HTMLDependency]:
    # Browsers keep these files for good, so the version must change whenever a file does.
    checksum = zlib.crc32(b"".join(path.read_bytes() for path in sorted(_STATIC.iterdir())))
    own = HTMLDependency(
        "hfc",
        f"1.{checksum}",
        source={"subdir": str(_STATIC)},
        script=[{"src": name} for name in _names("js")],
        stylesheet=[{"href": name} for name in dict.fromkeys(["page.css", *_names("css")])],
        head=tags.link(rel="icon", href=f"lib/hfc-1.{checksum}/icon.svg"),
    )
    plotly = distribution("plotly")
    # Named in a meta tag instead of a script tag, so that the page can load it when a plot first needs it.
    plots = HTMLDependency(
        "plotly",
        plotly.version,
        source={"subdir": str(plotly.locate_file("plotly/package_data"))},
        meta={"name": "hfc-plotly", "content": f"lib/plotly-{plotly.version}/plotly.min.js"},
    )
    return [own, plots]


def _names(ending: str) -> list[str]:
    """No script needs another until the page has loaded, so their order is free."""
    return sorted(path.name for path in _STATIC.glob(f"*.{ending}"))
