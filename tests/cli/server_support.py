"""Runs `farsolve serve` on loopback."""

import json
import subprocess
import urllib.error
import urllib.request

from support import FARSOLVE, FarsolveTest


class ServerTest(FarsolveTest):
    def start(self, *flags: str, prefix: list[str] = []) -> None:
        """Serves the folder `served`, with its log in `server.log`."""
        with open(self.folder / "server.log", "ab") as log:
            self.server = subprocess.Popen([*prefix, FARSOLVE, "--json", "serve", "served", "--port", "0", *flags], cwd=self.folder, env=self.env,
                                           stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=log)
        self.addCleanup(self.stop, self.server)
        self.greeting = json.loads(self.server.stdout.readline())
        self.url = self.greeting["url"]

    def stop(self, server: subprocess.Popen) -> None:
        if server.poll() is None:
            server.terminate()
            self.assertEqual(server.wait(60), 0)
        server.stdout.close()

    def new_key(self, *flags: str) -> str:
        return self.json("keys", "create", "test", "--dir", "served", *flags)["key"]

    def ask(self, path: str = "", method: str = "GET", body: bytes | str | None = None, **headers: str) -> tuple[int, str]:
        data = body.encode() if isinstance(body, str) else body
        request = urllib.request.Request(self.url + path, data, {name.replace("_", "-"): value for name, value in headers.items()}, method=method)
        try:
            with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request, timeout=120) as reply:
                return reply.status, reply.read().decode(errors="replace")
        except urllib.error.HTTPError as error:
            with error:
                return error.code, error.read().decode()
