"""Bad input ends with exit 2, names file, line and cause, and leaves the root as it was."""

import gzip
import lzma
import unittest
import zipfile

from support import FarsolveTest, labels, write_zip

MANIFEST = {"META-INF/MANIFEST.MF": "Manifest-Version: 1.0\r\nComponent-Name: Bad-1.0\r\n\r\n"}
UNIVERSE = b"package: car\nversion: 1\ndepends: wheel\n\npackage: wheel\nversion: 2\n"


def entries(body="", **more):
    return {**MANIFEST, "1.0/Bad.fractal": f'<definition name="Bad" version="1.0">\n{body}\n</definition>', **more}


class BadArchives(FarsolveTest):
    def setUp(self):
        super().setUp()
        self.publish("Good 1.0: ships notes.txt fine")
        self.farsolve("install", "Good")
        self.archive = self.folder / "Bad-1.0.far"

    def everything(self):
        return {path: path.read_bytes() for path in self.root.rglob("*") if path.is_file()}

    def assert_refused(self, cause, entry="", line=0):
        before = self.everything()
        error = self.json("install", self.archive, status=2)["error"]
        self.assertIn(cause, error["message"])
        self.assertTrue(error["file"].endswith("Bad-1.0.far" + (entry and f"!/{entry}")), error)
        self.assertEqual(error.get("line") or 0, line)
        self.assertEqual(self.everything(), before)

    def test_not_a_zip(self):
        self.archive.write_text("<html>Not found</html>")
        self.assert_refused("not a zip")

    def test_empty(self):
        self.archive.write_bytes(b"")
        self.assert_refused("empty")

    def test_cut_short(self):
        self.archive.write_bytes(write_zip(self.archive, entries()).read_bytes()[:-30])
        self.assert_refused("cut short")

    def test_wrong_crc(self):
        with zipfile.ZipFile(write_zip(self.archive, entries()), "a") as archive:
            archive.writestr("1.0/data.txt", "original")
        self.archive.write_bytes(self.archive.read_bytes().replace(b"original", b"modified"))
        self.assert_refused("CRC", "1.0/data.txt")

    def test_malformed_xml(self):
        write_zip(self.archive, entries("<content class=Bad/>"))
        self.assert_refused("malformed XML", "1.0/Bad.fractal", 2)

    def test_an_entry_that_leaves_the_root(self):
        for name in ("../../escaped.txt", "1.0\\..\\..\\..\\escaped.txt", str(self.folder / "escaped.txt")):
            write_zip(self.archive, entries(**{name: "x"}))
            self.assert_refused("leaves the package")
            self.assertFalse((self.folder / "escaped.txt").exists())

    def test_a_listed_file_that_leaves_the_root(self):
        write_zip(self.archive, entries('<file name="../x"/>'))
        self.assert_refused("leaves the package", "1.0/Bad.fractal", 2)

    def test_a_symbolic_link(self):
        link = zipfile.ZipInfo("1.0/link")
        link.create_system, link.external_attr = 3, 0o120777 << 16
        with zipfile.ZipFile(write_zip(self.archive, entries()), "a") as archive:
            archive.writestr(link, "Bad.fractal")
        self.assert_refused("is a link")

    def test_a_control_character_in_a_name(self):
        write_zip(self.archive, entries(**{"1.0/\x1b[2J": "x"}))
        self.assert_refused("\\x1b[2J")

    def test_a_missing_listed_file(self):
        write_zip(self.archive, entries('<file name="gone.txt"/>'))
        self.assert_refused("gone.txt", "1.0/Bad.fractal", 2)

    def test_a_manifest_that_disagrees(self):
        write_zip(self.archive, {**MANIFEST, "2.0/Bad.fractal": '<definition name="Bad" version="2.0"/>'})
        self.assert_refused("Bad-2.0", "META-INF/MANIFEST.MF", 2)

    def test_a_definition_that_contains_itself(self):
        write_zip(self.archive, entries('<component name="c" definition="Bad"/>'))
        self.assert_refused("Bad contains itself", "1.0/Bad.fractal", 2)

    def test_a_bad_range(self):
        write_zip(self.archive, entries('<requires name="Good" version="[2,"/>'))
        self.assert_refused("[2,", "1.0/Bad.fractal", 2)

    def test_packages_that_contain_each_other_cannot_be_installed(self):
        self.publish("Hen 1.0: contains Egg\nEgg 1.0: contains Hen")
        self.assertIn("contains itself through", self.farsolve("install", "Hen", status=1).stdout)


class Universes(FarsolveTest):
    def test_compressed_ones_read_like_plain_ones(self):
        two_members = gzip.compress(UNIVERSE[:20]) + gzip.compress(UNIVERSE[20:])
        for number, data in enumerate((UNIVERSE, gzip.compress(UNIVERSE), two_members, lzma.compress(UNIVERSE))):
            self.sources = [self.write(f"universe{number}", data)]
            self.assertEqual(labels(self.json("install", "car", "--dry-run")["steps"]), ["wheel-2", "car-1"])

    def test_damaged_ones_are_reported(self):
        changed = gzip.compress(UNIVERSE, compresslevel=0).replace(b"version: 2", b"version: 3")
        for data in (changed, gzip.compress(UNIVERSE)[:-12], lzma.compress(UNIVERSE)[:-30]):
            self.sources = [self.write("universe.cudf.gz", data)]
            self.assertIn("damaged", self.farsolve("install", "car", status=2).stderr)

    def test_an_empty_one_is_not_taken_for_a_universe(self):
        self.sources = [self.write("universe.cudf", "")]
        self.assertIn("is empty", self.farsolve("install", "car", status=2).stderr)

    def test_a_mistake_is_named_with_its_line(self):
        self.sources = [self.write("universe.cudf", UNIVERSE.replace(b"depends", b"depend"))]
        self.assertIn('universe.cudf:3: the field "depend"', self.farsolve("install", "car", status=2).stderr)


if __name__ == "__main__":
    unittest.main()
