"""Server callbacks. Each is thin: settings in, one core call, payload out."""

from dash import Dash

from callbacks import check, compare, explore, link_preview, papers, saving, share
from callbacks.channel import JsonProvider, Upload, connect, route_of, with_shortcut

HANDLERS = compare.HANDLERS | explore.HANDLERS | papers.HANDLERS | saving.HANDLERS | share.HANDLERS
UPLOADS: dict[str, Upload] = check.UPLOADS


def register(app: Dash) -> None:
    app.server.json = JsonProvider(app.server)
    for name, handler in HANDLERS.items():
        connect(app, name, handler)
    app.setup_apis()
    app.server.wsgi_app = with_shortcut(app.server.wsgi_app)
    app.server.add_url_rule(link_preview.ROUTE, "preview", link_preview.image)
    for name, upload in UPLOADS.items():
        app.server.add_url_rule(route_of(name), name, upload.view, methods=["POST"])


def upload_limits() -> dict[str, int]:
    """Return the largest body, in bytes, of each route that takes files."""
    return {route_of(name): upload.most_bytes for name, upload in UPLOADS.items()}
