"""The `burgers-lab` command."""

import argparse
import os
import sys
from pathlib import Path

_HERE = Path(__file__).resolve().parent


def main() -> None:
    parser = argparse.ArgumentParser("burgers-lab", description="Serve the Burgers Lab dashboard.")
    parser.add_argument(
        "--host",
        default=os.environ.get("BURGERS_LAB_HOST", "127.0.0.1"),
        help="the address to listen on; 0.0.0.0 lets other computers in (default: %(default)s)",
    )
    parser.add_argument(
        "--port", type=_port, default=os.environ.get("PORT", "8050"), help="(default: %(default)s)"
    )
    options = parser.parse_args()
    if sys.platform == "win32":
        serve_with_waitress(options.host, options.port)
        return
    os.environ.update(BURGERS_LAB_HOST=options.host, PORT=str(options.port))
    os.environ.setdefault("MALLOC_ARENA_MAX", "2")  # or glibc keeps a heap for every thread
    configuration = ["--chdir", str(_HERE), "--config", str(_HERE / "gunicorn.conf.py")]
    os.execv(sys.executable, [sys.executable, "-P", "-m", "gunicorn", *configuration, "app:server"])


def serve_with_waitress(host: str, port: int) -> None:
    """gunicorn does not run on Windows."""
    import waitress

    sys.path.insert(0, str(_HERE))
    from app import server

    waitress.serve(server, host=host, port=port, threads=16, max_request_body_size=100_000)


def _port(text: str) -> int:
    if not (text.isdecimal() and int(text) <= 65535):
        raise argparse.ArgumentTypeError(f"“{text}” is not a port number from 0 to 65535")
    return int(text)


if __name__ == "__main__":
    main()
