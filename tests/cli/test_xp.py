"""XP modules: headers, folders, xar archives and the platform."""

import struct
import unittest

from support import FarsolveTest, labels


def xar(entries: dict[str, bytes], version: int = 2) -> bytes:
    table, offset = b"", 0
    for name, content in entries.items():
        table += struct.pack("<240sII8x", name.encode().ljust(80, b"\0") + b"ignored" * (version == 1), len(content), offset)
        offset += len(content)
    return struct.pack("<3sBI248x", b"CCA", version, len(entries)) + table + b"".join(entries.values())


class Modules(FarsolveTest):
    def setUp(self):
        super().setUp()
        self.publish("")

    def test_headers_of_every_era(self):
        headers = {
            "module pear {": ("pear", "", []),
            "<?php module pear_db( 1.4.2RC1 ){ }?>": ("pear_db", "1.4.2RC1", []),
            "<?PHP MODULE acme/pear(5.0.0-dev) REQUIRES a(1), b.c ( 2* ) , d(3+), e {": ("acme/pear", "5.0.0-dev", ["a 1", "b.c 2*", "d 3+", "e "]),
            "module plum(2.0) extends acme/pear provides plum.io, plum.x {": ("plum", "2.0", ["acme/pear "]),
            "<?php namespace a\\b; use c\\{D, E}; module acme/pear extends some\\Base implements F, G {": ("acme/pear", "", []),
            "<?php /* module no(1) { */ // module no(2) {\n# module no(3) {\nuses('module no(4) {;');\n"
            "#[@note(text= 'module ] no(5) {'),\n#  @more([1])]\nmodule yes(6)/* c */requires/**/a(1)// x\n{": ("yes", "6", ["a 1"]),
        }
        for header, expected in headers.items():
            with self.subTest(header=header):
                shown = self.json("show", self.write("one/module.xp", header))["packages"][0]
                self.assertEqual((shown["name"], shown["version"], [f"{r['name']} {r['version']}" for r in shown["requires"]]), expected)

    def test_a_malformed_header_names_its_line_and_spoils_only_itself(self):
        self.write("repo/good/module.xp", "module good(1) {}")
        for header, cause in {"\nmodule a(1 {": ":2: the )", "module a(1) requires {": ":1: the name", "\n\nmodule a(1) wants b {": ":3: expected",
                              "module a(1) requires b(1**) {": ":1: bad version range", "/* open": ":1: a comment", "class A {}": "no header",
                              "module a/../../b {": ":1: the path"}.items():
            self.write("repo/bad/module.xp", header)
            done = self.farsolve("install", "good", "--dry-run")
            self.assertIn("bad/module.xp", done.stderr)
            self.assertIn(cause, done.stderr)

    def test_folders_and_archives_install_under_modules(self):
        self.write("repo/app/module.xp", "module acme/app(1.0) requires old(1), new(2*) {}")
        self.write("repo/app/src/A.php", "one")
        self.write("repo/app/test/module.xp", "module acme/test {}")
        self.write("repo/old.xar", xar({"module.xp": b"module old(1) {}", "a/B.php": b"b"}, 1))
        self.write("repo/new.xar", xar({"C.php": b"c", "module.xp": b"module new(2.1) {}"}))
        self.write("repo/library.xar", xar({"C.php": b"no module"}))
        self.farsolve("list", "--available")
        self.write("repo/app/src/A.php", "two")
        self.assertEqual(self.farsolve("install", "acme/app/1.0").stderr, "")
        files = {path: content for path, content in self.root_files().items() if path.endswith(".php")}
        self.assertEqual(files, {"modules/acme/app/src/A.php": b"two", "modules/old/a/B.php": b"b", "modules/new/C.php": b"c"})
        self.sources = []
        self.assertEqual(labels(self.json("remove", "old")["steps"]), ["acme/app-1.0", "old-1"])

    def test_damaged_archives(self):
        whole = xar({"module.xp": b"module a(1) {}"})
        for content, cause in ((whole[:-1], "cut short"), (whole[:300], "cut short"), (b"xar!", "not a xar"), (xar({"../x": b""}), "leaves")):
            self.assertIn(cause, self.farsolve("install", self.write("a.xar", content), status=2).stderr)

    def test_the_framework_is_part_of_the_platform(self):
        self.write("repo/a/module.xp", "module imaging(1) requires core(5.9.0*) {}")
        self.assertRegex(self.farsolve("install", "imaging", status=1).stdout, "(?s)no source has.*--platform core=VERSION")
        self.assertIn("core 5.9.0RC1", self.farsolve("install", "imaging", "--platform", "core=5.9.0RC1", status=1).stdout)
        self.assertEqual(labels(self.json("install", "imaging", "--platform", "core=5.9.0")["steps"]), ["imaging-1"])
        self.farsolve("verify", "--platform", "core=5.8", status=1)
        self.env["FARSOLVE_PLATFORM"] = "core=5.8"
        self.farsolve("verify", status=1)

    def test_a_root_remembers_the_platform_of_its_modules(self):
        self.write("repo/a/module.xp", "module imaging(1) requires core(5.9.0*) {}")
        self.write("repo/b/module.xp", "module video(1) requires core(6*) {}")
        self.farsolve("install", "imaging", "--platform", "core=5.9.0")
        self.farsolve("verify")
        self.farsolve("install", "video", status=1)
        self.farsolve("upgrade", "--platform", "core=6")
        self.farsolve("install", "video")
        self.farsolve("lock", "team.lock")
        self.farsolve("rollback", "1")
        self.farsolve("install", "video", status=1)
        self.farsolve("remove", "imaging")
        self.assertNotIn("platform", self.farsolve("lock").stdout)
        self.assertEqual(self.json("restore", "team.lock")["warnings"], [])
        self.farsolve("verify")


if __name__ == "__main__":
    unittest.main()
