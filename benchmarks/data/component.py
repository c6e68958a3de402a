"""A generated package, written as a `.far` for farsolve and as a Debian stanza for libsolv."""

import random
import zipfile
from dataclasses import dataclass, field
from pathlib import Path

CLASS_FILE_BYTES = 4096


@dataclass(frozen=True)
class Need:
    name: str
    lowest: int = 1
    below: int | None = None

    def fractal_range(self) -> str:
        return f"[{self.lowest},{self.below or ''})"

    def debian_relations(self) -> str:
        return f"{self.name} (>= {self.lowest})" + (f", {self.name} (<< {self.below})" if self.below else "")


@dataclass
class Component:
    name: str
    version: int = 1
    contains: list[Need] = field(default_factory=list)
    clients: list[Need] = field(default_factory=list)
    servers: list[str] = field(default_factory=list)  # provided in the component's own version
    class_files: int = 0

    def write_far(self, folder: Path) -> None:
        identity = f"{self.name}-{self.version}"
        stem = self.name.replace(".", "/")
        files = [f"{stem}${index}.class" for index in range(self.class_files)]
        noise = random.Random(identity)
        with zipfile.ZipFile(folder / f"{identity}.far", "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("META-INF/MANIFEST.MF", f"Manifest-Version: 1.0\r\nComponent-Name: {identity}\r\n\r\n")
            archive.writestr(f"{self.version}/{stem}.fractal", self._definition(files))
            for file in files:
                # Hexadecimal noise deflates to about half, as class files do.
                archive.writestr(f"{self.version}/{file}", noise.randbytes(CLASS_FILE_BYTES // 2).hex())

    def stanza(self) -> str:
        fields = {
            "Package": self.name,
            "Version": str(self.version),
            "Architecture": "all",
            "Depends": ", ".join(need.debian_relations() for need in self.contains + self.clients),
            "Provides": ", ".join(f"{signature} (= {self.version})" for signature in self.servers),
        }
        return "".join(f"{key}: {value}\n" for key, value in fields.items() if value)

    def _definition(self, files: list[str]) -> str:
        children = [
            *(f'<interface name="s{index}" role="server" signature="{signature}" version="{self.version}"/>'
              for index, signature in enumerate(self.servers)),
            *(f'<interface name="c{index}" role="client" signature="{need.name}" version="{need.fractal_range()}"/>'
              for index, need in enumerate(self.clients)),
            *(f'<component name="part{index}" definition="{need.name}" version="{need.fractal_range()}"/>'
              for index, need in enumerate(self.contains)),
            *([] if self.contains else [f'<content class="{self.name}"/>']),
            *(f'<file name="{file}"/>' for file in files),
        ]
        body = "".join(f"  {child}\n" for child in children)
        return f'<definition name="{self.name}" version="{self.version}">\n{body}</definition>\n'
