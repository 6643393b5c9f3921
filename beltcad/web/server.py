"""Runs the designer until it is interrupted."""

import mimetypes
import os
import secrets
import socket
import tempfile
import threading
import webbrowser
from collections.abc import Callable
from contextlib import closing
from pathlib import Path

import uvicorn

from beltcad.core.errors import wrong
from beltcad.web.guard import Gatekeeper
from beltcad.web.routes import Designer
from beltcad.web.specfile import SpecFile

USUAL_PORT = 8470


def serve(
    spec: Path | None, port: int | None, browser: bool, profiles: str | None, ready: Callable[[str], object]
) -> None:
    """`ready` is told the address. Without a `port` it takes the usual one, or else any that is free."""
    file = SpecFile(spec.absolute()) if spec else None
    if file:
        file.read()  # one that cannot be read is refused now
    # The registry of Windows may call them plain text, which a browser refuses to run.
    mimetypes.add_type("text/javascript", ".js")
    mimetypes.add_type("text/css", ".css")
    tables = profiles and str(Path(profiles).absolute())
    with (
        _listening(port) as listener,
        tempfile.TemporaryDirectory(prefix="beltcad-", ignore_cleanup_errors=True) as work,
        closing(Designer(file, tables, Path(work))) as designer,
    ):
        token, port = secrets.token_urlsafe(24), listener.getsockname()[1]
        config = uvicorn.Config(
            Gatekeeper(designer.app(), token, port),
            log_level="critical",
            lifespan="off",
            ws="none",
            timeout_keep_alive=60,
            proxy_headers=False,
            timeout_graceful_shutdown=1,
        )
        ready(address := f"http://127.0.0.1:{port}/?token={token}")
        if browser:
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
        uvicorn.Server(config).run([listener])


def _listening(port: int | None) -> socket.socket:
    if port is not None and not 0 <= port <= 65535:
        raise wrong("--port", "must be from 0 to 65535")
    # Named as TCP, or asyncio would let each answer wait 40 ms for more to send.
    listener = socket.socket(socket.AF_INET, socket.SOCK_STREAM, socket.IPPROTO_TCP)
    if os.name == "posix":
        listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    try:
        listener.bind(("127.0.0.1", USUAL_PORT if port is None else port))
        listener.listen()
    except OSError as error:
        listener.close()
        if port is None:
            return _listening(0)
        raise wrong("--port", f"{port} cannot be used ({error.strerror}): choose another, or 0 for any") from None
    return listener
