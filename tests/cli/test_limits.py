"""Each limit refuses within a memory cap, and can be changed. Long chains need no stack."""

import gzip
import itertools
import json
import os
import resource
import struct
import subprocess
import unittest
import zipfile

from support import SANITIZED, FarsolveTest, write_zip

SBP = "<package><name>a</name><version>1</version>{}</package>"


class Bounded(FarsolveTest):
    def within(self, limit, size, *args, status=0):
        bound = None if SANITIZED else lambda: resource.setrlimit(limit, (size, size))
        done = subprocess.run(self.command(*args), cwd=self.folder, env=self.env, stdin=subprocess.DEVNULL, capture_output=True,
                              encoding="utf-8", check=False, preexec_fn=bound)
        self.assertEqual(done.returncode, status, f"{args}\n{done.stdout[:2000]}{done.stderr[:2000]}")
        return done


class Limits(Bounded):
    def refused(self, name, *args, status=2):
        done = self.within(resource.RLIMIT_AS, 512 << 20, *args, status=status)
        self.assertIn(f"FARSOLVE_MAX_{name}", done.stdout + done.stderr)

    def sbp(self, files={}, more=""):
        return write_zip(self.folder / "a.sbp", {"meta/description": SBP.format(more), **files})

    def sparse(self, name, size):
        os.truncate(self.write(name, ""), size)
        return name

    def test_input_below_the_limits_works_within_the_cap(self):
        with zipfile.ZipFile(self.folder / "a.sbp", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            archive.writestr("meta/description", SBP.format(""))
            with archive.open("data.bin", "w") as entry:
                for _ in range(8 if SANITIZED else 540):
                    entry.write(bytes(1 << 20))
        for command in (["install", "./a.sbp"], ["verify"]):
            self.within(resource.RLIMIT_AS, 512 << 20, *command)
        self.within(resource.RLIMIT_AS, 512 << 20, "whatif", self.write("lines", "remove a\n" * 200), "--jobs", "96")
        needs = "".join(f'<dependency name="d{n}"/>' for n in range(2000 if SANITIZED else 199_000))
        self.within(resource.RLIMIT_AS, 512 << 20, "files", self.write("c/a.cspec", f'<cspec name="a"><dependencies>{needs}</dependencies></cspec>'))

    def test_input_past_the_usual_limits(self):
        self.refused("ELEMENTS", "show", self.write("big/a.cspec", f'<cspec name="a">{"<a/>" * 300_000}</cspec>'))
        far = write_zip(self.folder / "a.far", {"A.fractal": "x" * 5000})
        far.write_bytes(far.read_bytes().replace(struct.pack("<I", 5000), struct.pack("<I", 600 << 20)))
        self.refused("DESCRIPTION", "show", far)
        if not SANITIZED:
            done = self.within(resource.RLIMIT_AS, 512 << 20, "show", self.sparse("large.far", 1 << 30), status=3)
            self.assertIn("large.far: there is not enough memory", done.stderr)
        self.refused("DESCRIPTION", "show", self.sbp(more=" " * (17 << 20)))
        self.refused("DESCRIPTION", "show", self.sparse("module.xp", 1 << 30))
        self.refused("FILE", "--repo", self.sparse("big.cudf", 3 << 30), "check")
        self.refused("FILE", "show", self.sparse("big.far", 3 << 30))
        self.refused("DEPTH", "show", self.sbp(more="<a>" * 100_000 + "</a>" * 100_000))
        entities = "".join(f'<!ENTITY e{n} "{f"&e{n + 1};" * 10}">' for n in range(9))
        self.refused("EXPANSION", "--repo", self.write("laughs.xml", f'<!DOCTYPE r [{entities}<!ENTITY e9 "x">]><r>&e0;</r>'), "check")
        self.refused("FILTER_DEPTH", "show", self.write("c/a.cspec", f'<cspec name="a" filter="{"(!" * 100_000}"/>'))
        self.refused("ENTRIES", "show", self.write("a.xar", struct.pack("<3sBI248x", b"CCA", 2, 1 << 30)))
        if not SANITIZED:
            self.refused("INDEX", "--repo", self.write("bomb.gz", gzip.compress(b" " * (1 << 20)) * 2048), "check")

    def test_an_archive_is_held_to_what_it_declares(self):
        whole = self.sbp({f"f{n}": "x" * 5000 for n in range(5)}).read_bytes()
        for size, words in ((0xFFFFFF00, "FARSOLVE_MAX_ENTRY"), (1000 << 20, "FARSOLVE_MAX_UNPACKED"), (10, "damaged")):
            self.write("a.sbp", whole.replace(struct.pack("<I", 5000), struct.pack("<I", size)))
            self.assertIn(words, self.within(resource.RLIMIT_AS, 512 << 20, "show", "a.sbp", status=2).stderr)

    def test_each_limit_holds_exactly_and_is_adjustable(self):
        file = self.sbp({"x": "x" * 1000, "y": ""}, "<a><b><c/></b></a>")
        description = len(SBP.format("<a><b><c/></b></a>"))
        for name, least in (("DESCRIPTION", description), ("DEPTH", 4), ("ENTRIES", 3), ("ENTRY", 1000), ("UNPACKED", 1000 + description),
                            ("FILE", file.stat().st_size)):
            self.env[f"FARSOLVE_MAX_{name}"] = str(least - 1)
            self.refused(name, "show", file)
            self.env[f"FARSOLVE_MAX_{name}"] = str(least)
            self.farsolve("show", file)
        self.env["FARSOLVE_MAX_DEPTH"] = "deep"
        self.assertIn("must be a number", self.farsolve("show", file, status=2).stderr)

    def test_a_large_local_universe_is_no_bomb(self):
        text = "".join(f"package: p{n}\nversion: 1\n\n" for n in range(500)).encode()
        self.env["FARSOLVE_MAX_INDEX"] = "1K"
        self.farsolve("--repo", self.write("u.cudf", text), "check")
        self.farsolve("--repo", self.write("u.cudf.gz", gzip.compress(text)), "check")
        self.refused("INDEX", "--repo", self.write("padded.gz", gzip.compress(text + b"\n" * 1_000_000)), "check")
        self.env["FARSOLVE_MAX_FILE"] = str(len(text) - 1)
        self.refused("FILE", "--repo", "u.cudf.gz", "check")

    def test_a_skipped_package_is_read_once_the_limit_is_raised_as_far_as_it_goes(self):
        self.publish_sbp("deep", "1", more="<a>" * 1990 + "</a>" * 1990)
        self.farsolve("show", "deep", status=1)
        self.env["FARSOLVE_MAX_DEPTH"] = "1G"
        self.farsolve("show", "deep")
        self.refused("DEPTH", "show", self.sbp(more="<a>" * 100_000 + "</a>" * 100_000))

    def test_a_refusal_says_if_variants_were_left_untried(self):
        self.publish("Child 1: extends Base\n Base 1\n Base 2: needs Absent2\n Base 3: needs Absent3")
        self.env["FARSOLVE_MAX_VARIANTS"] = "2"
        self.refused("VARIANTS", "install", "Child", status=1)
        self.env["FARSOLVE_MAX_VARIANTS"] = "3"
        self.assertNotIn("FARSOLVE_MAX", self.farsolve("install", "Child", "--exclude", "Base@1", status=1).stdout)
        self.farsolve("install", "Child")
        self.assertEqual(self.installed(), ["Base-1", "Child-1"])


class Crowds(FarsolveTest):
    def universe(self, stanzas):
        self.sources = [self.write("u.cudf", "\n".join(f"package: {stanza}\n" for stanza in stanzas))]

    def test_any_two_of_a_crowd_conflict_and_none_with_itself(self):
        names = [f"p{n:02}" for n in range(20)]
        self.universe(f"{name}\nversion: 1\nprovides: mailer\nconflicts: mailer" for name in names)
        pairs = list(itertools.combinations_with_replacement(names, 2))
        answers = self.farsolve("whatif", "--json", "-", stdin="".join(f"install {a} {b}\n" for a, b in pairs), status=None).stdout
        self.assertEqual([json.loads(line)["ok"] for line in answers.splitlines()], [a == b for a, b in pairs])
        self.assertIn("p03 1 conflicts with p17 1.", self.farsolve("install", "p03", "p17", status=1).stdout)

    def test_versions_that_conflict_with_each_other_are_explained_by_who_needs_them(self):
        for count in (4, 2000):
            self.universe(["a\nversion: 1\ndepends: p > 2", "b\nversion: 1\ndepends: p < 3",
                           *(f"p\nversion: {n + 1}\nconflicts: p" for n in range(count))])
            self.assertEqual(self.json("install", "a", "b", status=1)["problem"]["summary"], "Cannot install a 1 and b 1 together: "
                             "a 1 requires p > 2, but b 1 requires p < 3, and only one version of p can be installed.")

    def test_of_many_failing_providers_people_see_some_and_programs_all(self):
        self.universe(["a\nversion: 1\ndepends: v", *(f"p{n}\nversion: 1\nprovides: v\ndepends: gone{n}" for n in range(500))])
        text = self.farsolve("install", "a", status=1).stdout
        self.assertEqual(text.count("provides it"), 20)
        self.assertIn(f"└─ … {480 * 3} more lines", text)
        self.assertEqual(len(self.json("install", "a", status=1)["problem"]["reasons"][0]["tree"]), 2 + 500 * 3)


class LongChains(Bounded):
    """The stack is far too small for a frame a link."""

    def small(self, *args, status=0):
        return self.within(resource.RLIMIT_STACK, 1 << 20, *args, status=status).stdout

    def test_a_chain_of_100_000(self):
        links = 2000 if SANITIZED else 100_000
        self.sources = [self.write("chain.cudf", "".join(f"package: p{n}\nversion: 1\n" + f"depends: p{n + 1}\n\n" * (n < links) for n in range(links + 1)))]
        self.assertIn(f"{links + 1} to install", self.small("install", "p0", "--dry-run"))
        self.assertGreater(self.small("graph", "p0", "--unfolded").count("->"), links - 1)
        self.assertEqual(len(json.loads(self.small("--json", "check", "--without", f"p{links}", status=1))["newly_broken"]), links)
        explanation = self.small("why-not", "p0", "--without", f"p{links}", status=1)
        self.assertIn(f"p{links} 1", explanation)
        self.assertLess(explanation.count("\n"), 40)
        self.assertEqual(len(self.json("why-not", "p0", "--exclude", f"p{links}", status=1)["problem"]["facts"]), links + 2)

    def test_long_chains_of_definitions_are_installed_explained_and_removed(self):
        links = 100 if SANITIZED else 6000
        for verb in ("contains", "extends"):
            self.sources = []
            self.publish("\n".join(f"{verb}{n} 1.0: abstract" + f"; {verb} {verb}{n + 1}" * (n < links) for n in range(links + 1)), verb)
            self.small("install", f"{verb}0")
            self.assertIn("more lines", self.small("why", f"{verb}{links}"))
            self.assertIn(f"{links + 1} to remove", self.small("remove", f"{verb}{links}"))

    def test_a_long_chain_of_artifacts(self):
        links = 100 if SANITIZED else 6000
        for n in range(links + 1):
            need = f"<dependency><groupId>t</groupId><artifactId>a{n + 1}</artifactId><version>1</version></dependency>" * (n < links)
            self.write(f"m/t/a{n}/1/a{n}-1.pom", f"<project><packaging>pom</packaging><dependencies>{need}</dependencies></project>")
        self.assertIn(f"{links + 1} to install", self.small("--repo", "m", "install", "t:a0", "--dry-run"))


if __name__ == "__main__":
    unittest.main()
