"""The `burgers-lab` command."""

import argparse
import os
import sys
from contextlib import suppress
from importlib import import_module

from burgers_lab import __version__
from burgers_lab.console import tolerate_any_encoding
from burgers_lab.page_modules import FOLDER

# Each module has `main(argv) -> int`, and is imported only when its command is given.
_COMMANDS = {
    "check": "burgers_core.checking.command",
    "export": "burgers_lab.saving",
}
_USAGE = """burgers-lab [--host H] [--port N] [--version]
       burgers-lab check FILE... [name=value ...] [--json] [--max-error E]
       burgers-lab export FILE [name=value ...]"""


def main() -> None:
    tolerate_any_encoding()
    if len(sys.argv) > 1 and sys.argv[1] in _COMMANDS:
        sys.exit(import_module(_COMMANDS[sys.argv[1]]).main(sys.argv[2:]))
    parser = argparse.ArgumentParser(
        "burgers-lab",
        usage=_USAGE,
        description="Serve the Burgers Lab dashboard, check a solution of your own, or export "
        "a data set. `check` and `export` each have their own --help.",
    )
    parser.add_argument(
        "--host",
        default=os.environ.get("BURGERS_LAB_HOST", "127.0.0.1"),
        help="the address to listen on; 0.0.0.0 lets other computers in (default: %(default)s)",
    )
    parser.add_argument(
        "--port", type=_port, default=os.environ.get("PORT", "8050"), help="(default: %(default)s)"
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    options = parser.parse_args()
    if sys.platform == "win32":
        serve_with_waitress(options.host, options.port)
        return
    os.environ.update(BURGERS_LAB_HOST=options.host, PORT=str(options.port))
    os.environ.setdefault("MALLOC_ARENA_MAX", "2")  # or glibc keeps a heap for every thread
    os.chdir(FOLDER)  # gunicorn imports from its folder, and reads gunicorn.conf.py there
    os.execv(sys.executable, [sys.executable, "-P", "-m", "gunicorn", "app:server"])


def serve_with_waitress(host: str, port: int) -> None:
    """Serve the app with waitress, for Windows, where gunicorn does not run."""
    sys.path.insert(0, str(FOLDER))
    from serving.waitress_server import serve

    with suppress(KeyboardInterrupt):
        serve(lambda: import_module("app").server, host, port)


def _port(text: str) -> int:
    if not (text.isdecimal() and int(text) <= 65535):
        raise argparse.ArgumentTypeError(f"“{text}” is not a port number from 0 to 65535")
    return int(text)


if __name__ == "__main__":
    main()
