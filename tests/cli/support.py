"""Runs the real program, found in $FARSOLVE, on packages that a test writes for itself.

Packages are written one a line, as `NAME [VERSION...][: CLAUSE; CLAUSE...]`:

    shop.Store 2.0: contains shop.Cart [1,2); needs log.Api; ships conf/shop.txt some text
    shop.Cart 1.0..4 2.0          six archives: 1.0 to 1.4, and 2.0
    log.Plain 1.2: provides log.Api 1.0; contains log.Core 1.0
    > log.Core 1.0                embedded in the archive above

    provides | needs | wants SIGNATURE [RANGE]          a server, client or optional client interface
    contains | requires | conflicts | replaces NAME [RANGE]
    extends NAME[-VERSION]
    ships PATH [TEXT]                                   a file, installed as components/VERSION/PATH
    abstract                                            a type: no <content>

The Nth clause that makes an element stands on line N + 1 of the definition.
"""

import json
import os
import re
import shutil
import subprocess
import tempfile
import unittest
import zipfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from xml.sax.saxutils import quoteattr

from web_support import WebServer

PROJECT = Path(__file__).resolve().parents[2]
FARSOLVE = str(Path(os.environ.get("FARSOLVE", PROJECT / "build/farsolve")).resolve())
REFERENCE = PROJECT.parent / "shared"
SANITIZED = "SANITIZED" in os.environ

# A farsolve that inherited the developer's terminal would wait there for an answer.
with open(os.devnull, "rb") as nothing:
    os.dup2(nothing.fileno(), 0)

INTERFACES = {
    "provides": {"role": "server"},
    "needs": {"role": "client"},
    "wants": {"role": "client", "contingency": "optional"},
}


def attributes(values: dict[str, str]) -> str:
    return "".join(f" {key}={quoteattr(value)}" for key, value in values.items() if value)


@dataclass
class Definition:
    name: str
    version: str
    clauses: list[tuple[str, str, str]]  # verb, target, the rest

    @property
    def label(self) -> str:
        return "-".join(filter(None, [self.name, self.version]))

    def elements(self) -> list[tuple[str, dict[str, str]]]:
        found = []
        for number, (verb, target, rest) in enumerate(self.clauses):
            member = re.sub(r"\W", "_", f"{self.name}_{number}")  # members of one name would merge on inheritance
            if verb in INTERFACES:
                found.append(("interface", {"name": member, **INTERFACES[verb], "signature": target, "version": rest}))
            elif verb == "contains":
                found.append(("component", {"name": member, "definition": target, "version": rest}))
            elif verb in ("requires", "conflicts", "replaces"):
                found.append((verb, {"name": target, "version": rest}))
            elif verb == "ships":
                found.append(("file", {"name": target}))
            elif verb not in ("extends", "abstract"):
                raise ValueError(f"{self.label}: unknown clause {verb!r}")
        if not any(verb in ("abstract", "contains") for verb, _, _ in self.clauses):
            found.append(("content", {"class": self.name + "Impl"}))
        return found

    def xml(self) -> str:
        parents = ",".join(target for verb, target, _ in self.clauses if verb == "extends")
        head = attributes({"name": self.name, "version": self.version, "extends": parents})
        body = "".join(f"  <{tag}{attributes(values)}/>\n" for tag, values in self.elements())
        return f"<definition{head}>\n{body}</definition>\n"

    def entries(self) -> dict[str, str]:
        own = {self.name.replace(".", "/") + ".fractal": self.xml()}
        own.update({target: rest for verb, target, rest in self.clauses if verb == "ships"})
        return {f"{self.version}/{path}".lstrip("/"): text for path, text in own.items()}


def versions_of(word: str) -> list[str]:
    span = re.fullmatch(r"(.*?)(\d+)\.\.(\d+)", word)
    return [f"{span[1]}{n}" for n in range(int(span[2]), int(span[3]) + 1)] if span else [word]


def parse_line(line: str) -> list[Definition]:
    head, _, tail = line.partition(": ")
    name, *words = head.split()
    clauses = [(*clause.strip().split(None, 2), "", "")[:3] for clause in tail.split(";") if clause.strip()]
    return [Definition(name, version, clauses) for word in words or [""] for version in versions_of(word)]


def write_zip(path: Path, entries: dict[str, Any]) -> Path:
    """Writes text or bytes under each name, in order."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in entries.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return path


def write_packages(folder: Path, notation: str) -> list[Path]:
    """Writes `NAME-VERSION.far` for each package of the notation, and returns the files."""
    archives: dict[str, dict[str, str]] = {}
    hosts: list[Definition] = []
    for line in filter(None, map(str.strip, notation.splitlines())):
        if line.startswith(">"):
            for host in hosts:
                for guest in parse_line(line[1:]):
                    archives[host.label].update(guest.entries())
            continue
        hosts = parse_line(line)
        for host in hosts:
            manifest = f"Manifest-Version: 1.0\r\nComponent-Name: {host.label}\r\n\r\n"
            archives[host.label] = {"META-INF/MANIFEST.MF": manifest, **host.entries()}
    folder.mkdir(parents=True, exist_ok=True)
    return [write_zip(folder / f"{label}.far", entries) for label, entries in archives.items()]


def labels(packages: list[dict[str, Any]]) -> list[str]:
    """`name-version` for each package or step of a JSON answer."""
    return ["-".join(filter(None, [package["name"], package["version"]])) for package in packages]


class FarsolveTest(unittest.TestCase):
    """Each test has its own working folder, with `root`, the cache and the sources in it."""

    maxDiff = None

    def setUp(self) -> None:
        temporary = tempfile.TemporaryDirectory(prefix="farsolve-test-")
        self.addCleanup(temporary.cleanup)
        self.folder = Path(temporary.name).resolve()
        self.root = self.folder / "root"
        self.sources: list[str] = []  # each is passed as --repo
        self.env = {key: value for key, value in os.environ.items()
                    if key != "NO_COLOR" and not key.startswith("FARSOLVE_") and not key.lower().endswith("_proxy")}
        self.env["XDG_CONFIG_HOME"] = str(self.folder / "config")
        self.servers: list[WebServer] = []
        self.env["XDG_CACHE_HOME"] = str(self.folder / "cache")

    def reference(self, path: str) -> Path:
        """A path below the reference data, such as `data/fractal`. Skips the test if it is absent."""
        if not (REFERENCE / path).exists():
            self.skipTest(f"the reference data ({path}) is absent")
        return REFERENCE / path

    def write(self, path: str, content: str | bytes) -> Path:
        file = self.folder / path
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_bytes(content.encode() if isinstance(content, str) else content)
        return file

    def publish(self, notation: str, source: str = "repo") -> list[Path]:
        """Writes packages into a folder, which every later command gets as a source."""
        if source not in self.sources:
            self.sources.append(source)
        return write_packages(self.folder / source, notation)

    def publish_bundle(self, name: str, *headers: str, version: str = "1", source: str = "repo") -> Path:
        """Writes `NAME-VERSION.jar` into a source. The name may carry directives, such as `;singleton:=true`."""
        self.publish("", source)
        lines = ["Bundle-ManifestVersion: 2", f"Bundle-SymbolicName: {name}", f"Bundle-Version: {version}", *headers]
        return write_zip(self.folder / source / f"{name.partition(';')[0]}-{version}.jar",
                         {"META-INF/MANIFEST.MF": "".join(f"{line}\r\n" for line in lines)})

    def publish_sbp(self, name: str, version: str, files: dict[str, Any] = {}, more: str = "", source: str = "repo") -> Path:
        """Writes `NAME-VERSION.sbp` into a source. `more` is XML for its description."""
        self.publish("", source)
        description = f"<package><name>{name}</name><version>{version}</version>{more}</package>"
        return write_zip(self.folder / source / f"{name}-{version.replace('/', '_')}.sbp", {**files, "meta/description": description})

    def serve(self, folder: Path, **options: Any) -> str:
        """Starts a static web server on loopback, and returns its URL."""
        self.servers.append(WebServer(folder, **options))
        self.addCleanup(self.servers[-1].stop)
        return self.servers[-1].url

    def requested(self) -> list[str]:
        """The paths that the last server was asked for."""
        return [path for path, _ in self.servers[-1].log]

    def command(self, *args: str | Path) -> list[str]:
        """The whole command line, to be run in `self.folder` with `self.env`."""
        sources = [word for source in self.sources for word in ("--repo", str(source))]
        return [FARSOLVE, "--root", "root", *sources, *map(str, args)]

    def farsolve(self, *args: str | Path, status: int | None = 0, stdin: str = "") -> subprocess.CompletedProcess[str]:
        """Runs a command and asserts its exit status, unless that is None."""
        done = subprocess.run(self.command(*args), cwd=self.folder, env=self.env, input=stdin, capture_output=True,
                              encoding="utf-8", timeout=300, check=False)
        if status is not None:
            self.assertEqual(done.returncode, status, f"{args}\n{done.stdout}{done.stderr}")
        return done

    def json(self, *args: str | Path, status: int | None = 0) -> Any:
        return json.loads(self.farsolve("--json", *args, status=status).stdout)

    def installed(self) -> list[str]:
        return sorted(labels(self.json("list")["packages"]))

    def root_files(self) -> dict[str, bytes]:
        """Every file of the root, apart from farsolve's own state."""
        paths = {str(path.relative_to(self.root)): path for path in self.root.rglob("*") if path.is_file()}
        return {name: path.read_bytes() for name, path in paths.items() if not name.startswith(".farsolve/")}

    def tool(self, name: str) -> str:
        """Skips the test if the program is not installed."""
        return shutil.which(name) or self.skipTest(f"{name} is not installed")

    def publish_pigeonholes(self, holes: int = 16) -> None:
        """`Flock` needs a hole for each pigeon and has one too few, which no solver proves in a test's time."""
        pigeons = range(holes + 1)
        lines = ["Flock 1.0: " + "; ".join(f"needs Pigeon{pigeon}" for pigeon in pigeons)]
        for hole in range(holes):
            for pigeon in pigeons:
                rivals = "".join(f"; conflicts P{other}H{hole}" for other in range(pigeon))
                lines.append(f"P{pigeon}H{hole} 1.0: provides Pigeon{pigeon}{rivals}")
        self.publish("\n".join(lines))
