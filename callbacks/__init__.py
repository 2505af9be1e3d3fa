"""Server callbacks. Each is thin: settings in, one core call, payload out."""

from dash import Dash

from callbacks import compare, explore, papers, share
from callbacks.channel import connect

HANDLERS = compare.HANDLERS | explore.HANDLERS | papers.HANDLERS | share.HANDLERS


def register(app: Dash) -> None:
    for name, handler in HANDLERS.items():
        connect(app, name, handler)
