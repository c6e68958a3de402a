"""Servers on loopback, and the least that it takes to talk to them."""

import json
import os
import subprocess
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any

from .places import CACHE, FARSOLVE


class _Server(ThreadingHTTPServer):
    request_queue_size = 128


@contextmanager
def static_server(folder: Path, delay: float = 0) -> Iterator[tuple[str, list[int]]]:
    """Python's own server, with `delay` seconds before each reply. Gives its URL and the status of each reply so far."""
    statuses: list[int] = []

    class Handler(SimpleHTTPRequestHandler):
        protocol_version = "HTTP/1.1"
        disable_nagle_algorithm = True

        def __init__(self, *args: Any) -> None:
            super().__init__(*args, directory=str(folder))

        def log_request(self, code: int | str = 0, size: int | str = 0) -> None:
            statuses.append(int(code))
            time.sleep(delay)

    with _Server(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}", statuses
        finally:
            server.shutdown()


@contextmanager
def farsolve_server(folder: Path) -> Iterator[str]:
    with subprocess.Popen([FARSOLVE, "--json", "--quiet", "serve", folder, "--port", "0"], stdout=subprocess.PIPE,
                          env={**os.environ, "XDG_CACHE_HOME": str(CACHE)}) as server:
        try:
            assert server.stdout
            yield json.loads(server.stdout.readline())["url"]
        finally:
            server.terminate()
