"""The Learn page."""

from htmltools import Tag, tags
from shiny import Inputs, Outputs, Session, module, reactive

from ..document.lesson import STARTING_MEANS, lesson_blocks
from ..document.model import Heading, plain
from ..document.provenance import CITATION
from .controls import Form, as_whole_number, button, buttons, handle_events, panel
from .views import Items, View, output_view
from .visit import Visit

_LOWEST, _HIGHEST = 45, 85
_CREDIT = (
    Heading("Where this comes from"),
    plain("The method is Robert Barcikowski's. This app follows the R Shiny app and the study of:"),
    CITATION,
)


@module.ui
def learn_ui() -> Tag:
    sliders = tags.form(
        tags.h2("Group means"),
        *(_slider(name, mean) for name, mean in STARTING_MEANS.items()),
        buttons(button("Put them back", type="reset")),
        data_action="means",
        class_="side sliders",
    )
    return panel(tags.main(sliders, output_view("lesson").add_class("lesson"), class_="workspace narrow"))


def _slider(name: str, mean: int) -> Tag:
    key = f"mean-{name.lower()}"
    slider = tags.input(id=key, type="range", name=name, min=_LOWEST, max=_HIGHEST, value=mean)
    shown = tags.output(str(mean), {"for": key})
    return tags.div(tags.label(name, {"for": key}), shown, slider, class_="field")


@module.server
def learn_server(inputs: Inputs, outputs: Outputs, session: Session, visit: Visit) -> None:
    means = reactive.value(tuple(STARTING_MEANS.values()))

    def move(value: object) -> None:
        means.set(tuple(as_whole_number(Form(value).one(name), "A mean") for name in STARTING_MEANS))

    handle_events(inputs, means=move)

    @View(visit, of_data=False)
    def lesson() -> Items:
        return [*lesson_blocks(means()), *_CREDIT]
