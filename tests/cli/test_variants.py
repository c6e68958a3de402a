"""Every format as people save it, and archives as tools make them, give the answer of the clean one."""

import os
import re
import shutil
import subprocess
import unittest

from support import PROJECT, FarsolveTest, write_zip

SAMPLES = PROJECT / "tests/samples"
FIXTURES = PROJECT / "tests/fixtures"


def declared(text: str, encoding: str) -> bytes:
    return text.replace('<?xml version="1.0"?>', f'<?xml version="1.0" encoding="{encoding}"?>').encode(encoding)


WAYS = {
    "BOM": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: declared(text, "UTF-16"),
    "UTF-16BE with CRLF": lambda text: ("\ufeff" + text.replace("\n", "\r\n")).encode("utf-16-be"),
    "UTF-16 without a BOM": lambda text: text.encode("utf-16-le"),
    "Latin-1": lambda text: text.encode("latin-1"),
    "declared windows-1252": lambda text: declared(text, "windows-1252"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "no last newline": lambda text: text.rstrip("\n").encode(),
    "blank lines at the ends": lambda text: f"\n\n{text}\n \n".encode(),
    "spaces at line ends": lambda text: re.sub(r"(?<=.)\n", "  \n", text).encode(),
}


def without_lines(answer):
    if isinstance(answer, dict):
        return {key: without_lines(value) for key, value in answer.items() if key != "line"}
    return list(map(without_lines, answer)) if isinstance(answer, list) else answer


class SavedText(FarsolveTest):
    def same_in_every_way(self, sample, read):
        text = (SAMPLES / sample).read_text(encoding="utf-8")
        clean = without_lines(read(text.encode()))
        for way, save in WAYS.items():
            with self.subTest(sample=str(sample), way=way):
                shutil.rmtree(self.folder / "cache", ignore_errors=True)
                self.assertEqual(without_lines(read(save(text))), clean)

    def test_files_that_describe_packages(self):
        for sample, place, source, name in (("store.cspec", "c/store.cspec", "c", "café"), ("index.xml", "index.xml", "index.xml", "café"),
                                            ("problem.cudf", "u.cudf", "u.cudf", "store"), ("kiwi.sbp.xml", "k/kiwi.sbp.xml", "k", "kiwi"),
                                            ("adverts.xml", "available", "available", "kiwi"), ("module.xp", "x/module.xp", "x", "acme/imaging"),
                                            ("content.xml", "p/content.xml", "p", "shop.feature.group"),
                                            ("feature.xml", "f/feature.xml", "f", "shop.feature"),
                                            ("app-1.pom", "m/t/app/1/app-1.pom", "m", "t:app"),
                                            (FIXTURES / "source-1/farsolve.index", "farsolve.index", "farsolve.index", "App")):
            self.same_in_every_way(sample, lambda saved: self.write(place, saved) and self.json("--repo", source, "show", name))

    def test_a_project_and_its_settings(self):
        self.env |= {"HOME": str(self.folder), "TOKEN": "t"}
        shutil.copytree(FIXTURES / "maven", self.folder / "m2")
        self.write("settings.xml", (SAMPLES / "settings.xml").read_bytes())
        for sample in ("pom.xml", "settings.xml"):
            self.same_in_every_way(sample, lambda saved: self.write(sample, saved) and self.json("install", ".", "--dry-run", "--settings", "settings.xml"))

    def test_entries_of_archives(self):
        far = {"META-INF/MANIFEST.MF": "Component-Name: Store-1.0\n"}
        for sample, file, entry, others in (("Store.fractal", "a.far", "1.0/Store.fractal", far), ("MANIFEST.MF", "a.jar", "META-INF/MANIFEST.MF", {}),
                                            ("description.xml", "a.sbp", "meta/description", {})):
            self.same_in_every_way(sample, lambda saved: self.json("show", write_zip(self.folder / file, {**others, entry: saved})))

    def test_requests_rules_and_lock_files(self):
        self.publish("Store 1.0")
        self.same_in_every_way("queries.txt", lambda saved: re.sub(r'"line":\d+', "", self.farsolve("whatif", self.write("q", saved), "--json").stdout))
        self.sources = [FIXTURES / "source-1", FIXTURES / "maven"]
        self.same_in_every_way(FIXTURES / "team-1.lock", lambda saved: self.json("restore", self.write("team.lock", saved), "--dry-run"))
        self.write("m/t/unit/3.8/unit-3.8.pom", "<project><packaging>pom</packaging></project>")
        self.sources = ["m"]
        self.same_in_every_way("rules.txt", lambda saved: self.json("advertise", self.write("rules", saved), "-o", "out")["packages"][0])

    def test_maven_metadata(self):
        self.write("m/t/app/1/app-1.pom", "<project><packaging>pom</packaging></project>")
        self.sources = [self.serve(self.folder / "m")]
        self.same_in_every_way("maven-metadata.xml", lambda saved: self.write("m/t/app/maven-metadata.xml", saved) and self.json("show", "t:app"))

    def test_sbaz_directories(self):
        def adopted(name, saved):
            shutil.rmtree(self.root, ignore_errors=True)
            self.write("root/meta/installed", "<installedlist/>")
            self.write("root/lib/é.txt", "")
            self.write(f"root/meta/{name}", saved)
            return [self.json("adopt"), self.json("repo", "list")]

        for sample, name in (("installed.xml", "installed"), ("universe.xml", "universe"), ("lines.universe", "universe")):
            self.same_in_every_way(sample, lambda saved: adopted(name, saved))


class MadeArchives(FarsolveTest):
    FAR = {"META-INF/MANIFEST.MF": "Manifest-Version: 1.0\nComponent-Name: A\n", "A.fractal": '<definition name="A"/>', "d/é x.txt": "text"}
    SBP = {"meta/description": "<package><name>a</name><version>1</version></package>", "d/é x.txt": "text"}

    def installed_files(self, file):
        shutil.rmtree(self.root, ignore_errors=True)
        self.farsolve("install", file)
        return self.root_files()

    def test_archives_of_jar_zip_windows_and_macos(self):
        for extension, entries in ((".far", self.FAR), (".sbp", self.SBP)):
            file = self.folder / f"a{extension}"
            clean = self.installed_files(write_zip(file, entries))
            for name, content in entries.items():
                self.write(f"tree{extension}/{name}", content)
            ways = {"reversed": dict(reversed(entries.items())), "folder entries": {"d/": "", **entries},
                    "backslashes": {name.replace("/", "\\"): content for name, content in entries.items()},
                    "dot slash": {f"./{name}": content for name, content in entries.items()},
                    "Finder": {**entries, "__MACOSX/d/._é x.txt": "fork", "d/.DS_Store": "view"},
                    "jar": [self.tool("jar"), "cfM", file, "."], "zip": [self.tool("zip"), "-qr", file, "."],
                    "stored": ["zip", "-qr0", file, "."], "zip64": ["zip", "-qr", "-fz", file, "."], "piped": ["sh", "-c", f"zip -qr - . | cat >{file}"]}
            for way, made in ways.items():
                with self.subTest(extension=extension, way=way):
                    file.unlink()
                    if isinstance(made, dict):
                        write_zip(file, made)
                    else:
                        subprocess.run(made, cwd=self.folder / f"tree{extension}", env={**os.environ, "LC_ALL": "C.UTF-8"}, check=True)
                    self.assertEqual(self.installed_files(file), clean)

    def test_paths_with_spaces_and_accents_under_any_locale(self):
        write_zip(self.folder / "dé pôt/a b.sbp", self.SBP)
        for locale in ("C", "POSIX", "C.UTF-8", "fr_FR.ISO-8859-1"):
            self.env["LC_ALL"] = locale
            self.farsolve("--root", f"raçine {locale}", "--repo", "dé pôt", "install", "a")
            self.assertEqual((self.folder / f"raçine {locale}/d/é x.txt").read_text(), "text")


class TextStaysText(FarsolveTest):
    def test_no_control_character_of_a_package_reaches_the_terminal(self):
        evil = "&#27;[2J&#155;&#7;"
        self.publish_sbp("kiwi", "1", more=f"<description>{evil}</description><contact>{evil}</contact>")
        self.publish_sbp(f"fig{evil}", "1")
        self.write("repo/t/app/1/app-1.pom", f"<project><url>{evil}</url><dependencies><dependency><groupId>{evil}</groupId></dependency></dependencies></project>")
        self.write("repo/m/module.xp", "module a(\x1b[2J) {")
        for command in ("install kiwi", "show kiwi", "show t:app", "install t:app", "list --available", "check", "graph t:app", "lock", "history", "index repo"):
            for form in ([], ["--json"]):
                done = self.farsolve(*form, *command.split(), status=None)
                self.assertNotRegex(done.stdout + done.stderr, "[\x07\x1b\x9b]", command)


if __name__ == "__main__":
    unittest.main()
