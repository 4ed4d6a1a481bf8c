"""Serve the page."""

import argparse
import os
import socket
import webbrowser
from threading import Thread

from hfc_core.messages import InputError


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--host", default="127.0.0.1", help="the address to listen on (default: %(default)s)")
    parser.add_argument("--port", type=int, default=os.environ.get("PORT", "8000"), help="default: $PORT, or 8000")
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")


def run(options: argparse.Namespace) -> None:
    import uvicorn

    from ..page.app import build_app

    app = build_app()
    ipv6 = ":" in options.host
    try:
        listener = socket.create_server(
            (options.host, options.port), family=socket.AF_INET6 if ipv6 else socket.AF_INET
        )
    except (OSError, OverflowError) as error:
        raise InputError(f"Cannot listen on {options.host}:{options.port}: {error}. Try another --port.") from None
    host = "localhost" if options.host in ("0.0.0.0", "::") else f"[{options.host}]" if ipv6 else options.host
    address = f"http://{host}:{listener.getsockname()[1]}"
    print(f"Human-Friendly Contrasts is at {address} (Ctrl+C stops it)", flush=True)
    if not options.no_browser:
        Thread(target=webbrowser.open, args=(address,), daemon=True).start()
    uvicorn.Server(uvicorn.Config(app, log_level="warning", timeout_graceful_shutdown=3)).run([listener])
