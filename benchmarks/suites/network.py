"""What remote sources cost, and what the server holds."""

import json
import os
import random
import threading
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection
from pathlib import Path
from statistics import median as middle
from urllib.parse import urlsplit

from ..data import fractal
from ..data.component import Component, Need
from ..measure import Run, cold, farsolve, median, require, run, warm
from ..places import FARSOLVE, SCRATCH, remove
from ..table import Cost, Row, Speedup, Unit
from ..web import farsolve_server, static_server

PACKAGES = 200
DELAY = 0.05
READERS = 50
WRITERS = 5
ALONE = 20  # uploads before the crowd comes


def indexed_tree(name: str) -> Path:
    folder = SCRATCH / name
    folder.mkdir()
    for component in fractal.tree(PACKAGES):
        component.write_far(folder)
    run(FARSOLVE, "index", folder)
    os.utime(folder / "farsolve.index", (time.time() - 60,) * 2)  # a date in the present second validates nothing
    return folder


def startup(quick: bool) -> Iterator[Row]:
    command = (FARSOLVE, "--root", SCRATCH / "none", "--repo", indexed_tree("local"), "show", fractal.name(0))
    loaded = run("sh", "-c", 'LD_DEBUG=libs "$@" 2>&1', "sh", *command).output
    require("libsolv" in loaded and not any(name in loaded for name in ("libcurl", "libssl", "libgnutls", "microhttpd")),
            "a local command loads a network library")
    times = 20 if quick else 200
    ours = warm(lambda: run("env", *command), times)
    linked = warm(lambda: run("env", "LD_PRELOAD=libcurl.so.4:libmicrohttpd.so.12", *command), times)
    yield Row("A local `show`", ours.seconds, "farsolve with its network libraries loaded", linked.seconds, Speedup(1))


def fetch(quick: bool) -> Iterator[Row]:
    folder, target = indexed_tree("remote"), SCRATCH / "fetched"
    with static_server(folder, DELAY) as (url, statuses):
        def install() -> Run:
            remove(target)
            return farsolve(url, "--json", "install", fractal.name(0), root=target)

        ours = cold(install, 1 if quick else 5)
        require(len(json.loads(ours.output)["steps"]) == PACKAGES, "the plan leaves packages out")
        farsolve(url, "verify", root=target)
        urls = [f"{url}/{file.name}" for file in folder.glob("*.far")]
        theirs = median(lambda: run("curl", "--silent", "--fail", "--output-dir", target, "--remote-name-all", *urls), 1)
        yield Row(f"Fetching and installing {PACKAGES} packages, {DELAY * 1000:.0f} ms a reply", ours.seconds,
                  "`curl`, fetching alone", theirs.seconds, Speedup(5))
        statuses.clear()
        farsolve(url, "install", fractal.name(0), "--dry-run")
        require(set(statuses) == {304}, f"an unchanged source was answered with {statuses}")
        yield Row("A plan from that source, unchanged", len(statuses), "the budget", 1, Cost(1), Unit.REQUESTS)


def ask(connection: HTTPConnection, path: str) -> bytes:
    connection.request("GET", path, headers={"Accept": "text/html"})
    reply = connection.getresponse()
    require(reply.status == 200, f"{path} gave {reply.status}")
    return reply.read()


def read_until(url: str, seed: int, done: threading.Event) -> list[float]:
    """Takes the index, a package and its page, again and again. Gives the time of each round."""
    chance, rounds = random.Random(seed), list[float]()
    connection = HTTPConnection(urlsplit(url).netloc, timeout=60)
    while not rounds or not done.wait(0.1):
        start = time.perf_counter()
        index = ask(connection, "/farsolve.index")
        require(index.endswith(b"\nend\n"), "a reader got half an index")
        advert = index[index.index(b"\npackage\t", chance.randrange(len(index) // 2)):].split(b"\n", 3)
        (_, name, version, *_), (_, link, _, size, *_) = (line.decode().split("\t") for line in advert[1:3])
        require(len(ask(connection, f"/{link}")) == int(size), f"a reader got half of {link}")
        require(name.encode() in ask(connection, f"/package?name={name}&version={version}"), f"{name} has no page")
        rounds.append(time.perf_counter() - start)
    return rounds


def server(quick: bool) -> Iterator[Row]:
    folder, uploads = indexed_tree("served"), SCRATCH / "uploads"
    uploads.mkdir()
    names = [f"bench.Upload{number}" for number in range(ALONE + WRITERS * (4 if quick else 20))]
    for name in names:
        Component(name, contains=[Need(fractal.name(0))], class_files=4).write_far(uploads)
    key = SCRATCH / "key"
    key.write_text(run(FARSOLVE, "keys", "create", "bench", "--dir", folder).output)
    with farsolve_server(folder) as url:
        def share(name: str) -> float:
            return run(FARSOLVE, "share", uploads / f"{name}-1.far", "--server", url, "--key-file", key).seconds

        def load(readers: int, writers: int, names: list[str]) -> tuple[list[float], list[float]]:
            done = threading.Event()
            with ThreadPoolExecutor(readers) as reading, ThreadPoolExecutor(writers) as writing:
                rounds = [reading.submit(read_until, url, seed, done) for seed in range(readers)]
                try:
                    shares = list(writing.map(share, names))
                finally:
                    done.set()
                return [seconds for reader in rounds for seconds in reader.result()], shares

        calm_rounds, calm_shares = load(1, 1, names[:ALONE])
        rounds, shares = load(READERS, WRITERS, names[ALONE:])
    with farsolve_server(folder) as url:
        listed = {package["name"] for package in json.loads(farsolve(url, "--json", "list", "--available").output)["packages"]}
    require(listed.issuperset(names), "an upload was lost")
    peer = "one reader and one writer"
    yield Row(f"The server under {READERS} readers and {WRITERS} writers: a reader's three requests, median of {len(rounds):,}",
              middle(rounds), peer, middle(calm_rounds), Cost())
    yield Row(f"One of the {len(shares)} uploads meanwhile, median", middle(shares), peer, middle(calm_shares), Cost())
