"""What a newcomer gets from a server that is full."""

from htmltools import Tag, tags
from shiny import Session, reactive
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route

from ..server.capacity import Capacity


def busy_ui() -> Tag:
    words = (
        "The server is busy: it has as many visitors as it can hold. Leave this tab open, and the page will start "
        "by itself when there is room. Any work that this tab holds is safe."
    )
    return tags.div(tags.p(words), id="busy", class_="caution", role="alert", hidden=True)


def turn_away(session: Session, returning: bool) -> None:
    """The connection is closed, so that those who wait cost nothing."""

    @reactive.effect
    async def tell() -> None:
        await session.send_custom_message("hfc-busy", {"ask": "place?returning" if returning else "place"})
        await session.close()


def place_route(capacity: Capacity) -> Route:
    """A page that was turned away asks here until there is room."""

    async def answer(request: Request) -> Response:
        return Response(status_code=204 if capacity.has_place("returning" in request.query_params) else 503)

    return Route("/place", answer)
