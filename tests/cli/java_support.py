"""Compiles many small Java programs in one JVM, and runs each against the class path that it is given."""

import re
import subprocess
from pathlib import Path

from support import PROJECT, write_zip

JARS = Path("/usr/share/java")


class Workshop:
    """Collects orders, which `finish` carries out in turn."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.orders: list[str] = []
        self.built: list[str] = []

    def jar(self, name: str) -> Path:
        return self.folder / f"{name}.jar"

    def entries(self, name: str) -> dict[str, bytes]:
        classes = self.folder / name
        return {str(file.relative_to(classes)): file.read_bytes() for file in sorted(classes.rglob("*.class"))}

    def path(self, parts: list[str | Path]) -> str:
        return ":".join(str(self.folder / part) for part in parts)

    def compile(self, name: str, sources: dict[str, str], against: list[str | Path] = []) -> None:
        """`sources` maps a Java package to its types, which `|` separates. Each sees the package `lib`, if there is one."""
        files = []
        for package, types in sources.items():
            imports = "import lib.*;" if any("lib" in str(part) and isinstance(part, str) for part in against) else ""
            for text in types.split(" | "):
                file = self.folder / name / (re.search(r"(?:class|interface|enum|record) (\w+)", text)[1] + ".java")
                file.parent.mkdir(parents=True, exist_ok=True)
                file.write_text(f"package {package}; {imports} {text}", encoding="utf-8")
                files.append(str(file))
        self.orders.append("\t".join(["compile", "-d", str(self.folder / name), "-cp", self.path([name, *against]), *files]))
        self.built.append(name)

    def run(self, label: str, path: list[str | Path]) -> None:
        self.orders.append(f"run\t{label}\t{self.path(path)}")

    def finish(self) -> dict[str, str]:
        """Makes a jar of all that was compiled. Gives for each run what `app.Main.run()` threw, or `ok`."""
        done = subprocess.run(["java", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", PROJECT / "tests/java/LinkOracle.java"],
                              input="\n".join(self.orders), capture_output=True, encoding="utf-8", check=False)
        if done.returncode != 0:
            raise AssertionError(done.stderr)
        for name in self.built:
            write_zip(self.jar(name), self.entries(name))
        return dict(line.split("\t") for line in done.stdout.splitlines())


def main(body: str, members: str = "", heritage: str = "") -> str:
    return f"public class Main {heritage} {{ {members} public static void run() throws Exception {{ {body} }} }}"
