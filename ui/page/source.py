"""The choice of data: an upload, a paste, typed summary statistics, or an example."""

from dataclasses import replace
from functools import cache
from typing import Any

from htmltools import Tag, TagChild, tags
from shiny import Inputs, Outputs, Session, module, reactive, ui

from hfc_core.messages import InputError
from hfc_core.spec import Spec

from ..bundled import EXAMPLES
from ..server.capacity import BUSY
from ..server.failures import explained
from ..sources import Source
from .controls import UNBOUND, Form, button, buttons, handle_events, hint, panel, select
from .following import for_other_data
from .origins import FIRST_EXAMPLE, GRID_HEADER, Origin, for_summaries, source_of, typed_rows
from .receiving import Receiver
from .state import Data, Unavailable
from .views import Items, View, output_view
from .visit import Visit

_GRID_ROWS = 4


@module.ui
def source_ui() -> Tag:
    return panel(
        ui.input_file("file", "Upload a file", button_label="Browse…", placeholder="CSV, Excel, SPSS…"),
        buttons(button("Paste cells", data_opens="paste"), button("Type summaries", data_opens="summaries")),
        output_view("examples"),
        _paste_dialog(),
        _summary_dialog(),
    )


def _dialog(name: str, title: str, *children: TagChild) -> Tag:
    form = tags.form(
        tags.h2(title),
        *children,
        buttons(button("Use these data", primary=True, type="submit"), button("Cancel", data_closes="")),
        data_action=name,
        data_on_submit="",
        data_new_source="",
    )
    return tags.dialog(form, id=name, aria_label=title)


def _paste_dialog() -> Tag:
    return _dialog(
        "paste",
        "Paste cells",
        hint("Copy the cells in your spreadsheet, with their headings: a row per observation, or a column per group."),
        tags.textarea(
            UNBOUND, name="cells", rows="12", required=True, aria_label="Pasted cells", class_="form-control"
        ),
    )


def _summary_dialog() -> Tag:
    def cell(name: str, row: int) -> Tag:
        return tags.td(
            tags.input(UNBOUND, type="text", name=name, aria_label=f"{name}, row {row}", class_="form-control")
        )

    rows = (tags.tr(*(cell(name, row) for name in GRID_HEADER)) for row in range(1, _GRID_ROWS + 1))
    header = tags.tr(*(tags.th(name, scope="col") for name in GRID_HEADER))
    return _dialog(
        "summaries",
        "Type summary statistics",
        hint("A row for each group, as in an article's table. Give standard deviations, not standard errors."),
        tags.table(tags.thead(header), tags.tbody(*rows), class_="summary-grid"),
        buttons(button("Add a group", data_adds_row="")),
    )


@module.server
def source_server(inputs: Inputs, outputs: Outputs, session: Session, visit: Visit, refusal: str) -> Data:
    """`refusal` says why the visitor's link or kept work could not be read, if so."""
    data = Data(visit)
    receiver = Receiver(visit, data)

    def switch(origin: Origin, spec: Spec | None = None) -> None:
        source = source_of(origin)
        data.begin(source, origin, spec)
        visit.files.discard_uploads()
        visit.capacity.take_file(visit.work, len(source.data()))

    def paste(form: object) -> None:
        cells = Form(form).one("cells")
        if not visit.capacity.has_room_for_file(visit.work, len(cells)):
            raise InputError(BUSY)
        switch({"pasted": cells})

    def open_example(name: object) -> None:
        origin = {"example": name}
        switch(origin, replace(for_other_data(data.spec()), grouping=EXAMPLES[source_of(origin).name].grouping))

    def use_summaries(grid: object) -> None:
        rows = typed_rows(Form(grid))
        switch({"summaries": rows}, for_summaries(for_other_data(data.spec()), rows))

    def restore(record: dict[str, Any]) -> None:
        origin, spec = record.get("data") or FIRST_EXAMPLE, Spec.from_dict(record.get("spec", {}))
        if isinstance(origin, dict) and "upload" in origin:
            receiver.await_again(origin["upload"], spec)
        else:
            switch(origin, spec)

    with reactive.isolate():
        try:
            if refusal:
                raise InputError(refusal)
            restore(visit.restored)
        except Exception as error:
            data.begin(Unavailable("Your link or earlier work", str(explained(error))), None)

    handle_events(
        inputs,
        example=open_example,
        paste=paste,
        summaries=use_summaries,
        lost=receiver.ask_again,
    )

    @View(visit, of_data=False)
    def examples() -> Items:
        current = data.state()
        return [_example_menu(current.name if isinstance(current, Source) and current.credit else "")]

    return data


@cache
def _example_menu(shown: str) -> Tag:
    choices = ({} if shown else {"": "Choose…"}) | {name: example.title for name, example in EXAMPLES.items()}
    return select("example", "Or open an example", choices, shown, data_action="example", data_new_source="")
