"""`farsolve solve`, judged by exhaustive search and by cudf-check."""

import csv
import gzip
import itertools
import lzma
import operator
import random
import re
import subprocess
import unittest

from support import FarsolveTest

SIGNS = {"=": operator.eq, "!=": operator.ne, "<": operator.lt, ">=": operator.ge}
MEASURES = ["removed", "new", "changed", "notuptodate", "unsat_recommends"]


def atom_text(atom):
    return " ".join(str(word) for word in atom if word)


class Problem:
    def __init__(self, dice):
        def atom(names="abcdv"):
            return (dice.choice(names), *((dice.choice(list(SIGNS)), dice.randint(1, 2)) if dice.random() < 0.4 else ("", 0)))

        def some(make, odds):
            return [make() for _ in range(2) if dice.random() < odds]

        self.packages = {
            (name, version): {
                "depends": some(lambda: [atom() for _ in range(dice.randint(1, 2))], 0.3),
                "recommends": some(lambda: [atom()], 0.2),
                "conflicts": some(atom, 0.25),
                "provides": some(lambda: (dice.choice("vva"), dice.randint(0, 2)), 0.15),
                "installed": dice.random() < 0.3,
                "keep": dice.choice(["none"] * 4 + ["version", "package", "feature"]),
            }
            for name in "abcd" for version in range(1, dice.randint(2, 3))
        }
        self.before = {key for key, fields in self.packages.items() if fields["installed"]}
        self.request = {verb: some(atom, 0.25) for verb in ("install", "remove", "upgrade")}

    def text(self):
        text = "preamble: \nproperty: recommends: vpkgformula = [true!]\n\n"
        for (name, version), fields in self.packages.items():
            text += f"package: {name}\nversion: {version}\n"
            for key in ("depends", "recommends"):
                text += f"{key}: {', '.join(' | '.join(map(atom_text, any_of)) for any_of in fields[key]) or 'true!'}\n"
            text += f"conflicts: {', '.join(map(atom_text, fields['conflicts']))}\n"
            text += f"provides: {', '.join(f'{n} = {v}' if v else n for n, v in fields['provides'])}\n"
            text += f"installed: {str(fields['installed']).lower()}\nkeep: {fields['keep']}\n\n"
        lines = [f"{verb}: {', '.join(map(atom_text, atoms))}\n" for verb, atoms in self.request.items() if atoms]
        return text + "request: test\n" + "".join(lines)

    def offered(self, name, state):
        """The versions of a name on offer; 0 stands for all."""
        return {v for key in state for n, v in [key, *self.packages[key]["provides"]] if n == name}

    def met(self, atom, state):
        name, sign, bound = atom
        return any(not v or not sign or SIGNS[sign](v, bound) for v in self.offered(name, state))

    def kept(self, key, state):
        fields = self.packages[key]
        return {"none": True, "version": key in state, "package": any(name == key[0] for name, _ in state),
                "feature": all(self.met((n, "=" if v else "", v), state) for n, v in fields["provides"])}[fields["keep"]]

    def upgraded(self, atom, state):
        before, after = self.offered(atom[0], self.before), self.offered(atom[0], state)
        return self.met(atom, state) and len(after) == 1 and 0 not in before | after and min(after) >= max(before, default=0)

    def valid(self, state):
        return (all(any(self.met(a, state) for a in any_of) for key in state for any_of in self.packages[key]["depends"])
                and not any(self.met(a, state - {key}) for key in state for a in self.packages[key]["conflicts"])
                and all(self.kept(key, state) for key in self.before)
                and all(self.met(a, state) for a in self.request["install"])
                and not any(self.met(a, state) for a in self.request["remove"])
                and all(self.upgraded(a, state) for a in self.request["upgrade"]))

    def measure(self, name, state):
        was, now = {n for n, _ in self.before}, {n for n, _ in state}
        return {"removed": len(was - now), "new": len(now - was), "changed": len({n for n, _ in state ^ self.before}),
                "notuptodate": sum(max(key for key in self.packages if key[0] == n) not in state for n in now),
                "unsat_recommends": sum(not self.met(a, state) for key in state for a, in self.packages[key]["recommends"])}[name]

    def solutions(self):
        subsets = (set(c) for size in range(len(self.packages) + 1) for c in itertools.combinations(self.packages, size))
        return [state for state in subsets if self.valid(state)]


class SolveTest(FarsolveTest):
    def assert_accepted(self, problem, solution):
        checked = subprocess.run(["cudf-check", "-cudf", problem, "-sol", solution], cwd=self.folder, capture_output=True, text=True)
        self.assertIn("is_solution: true", checked.stdout, checked.stdout + checked.stderr)

    def test_random_problems_reach_the_optimum(self):
        solved = 0
        for seed in range(400):
            dice = random.Random(seed)
            problem = Problem(dice)
            criteria = [(dice.choice("---+"), name) for name in dice.sample(MEASURES, dice.randint(1, 3))]
            self.write("problem.cudf", problem.text())
            answer = self.json("solve", "problem.cudf", "solution.cudf", ",".join(map("".join, criteria)))
            context = f"seed {seed}, {criteria}\n{problem.text()}"
            solutions = problem.solutions()
            self.assertEqual(answer["solved"], bool(solutions), context)
            written = (self.folder / "solution.cudf").read_text()
            if not solutions:
                self.assertEqual(written, "FAIL\n")
                continue
            solved += 1

            def score(state):
                return [problem.measure(name, state) * (1 if sign == "-" else -1) for sign, name in criteria]

            state = {(name, int(version)) for name, version in re.findall(r"package: (.*)\nversion: (.*)", written)}
            self.assertIn(state, solutions, context)
            self.assertEqual(score(state), min(map(score, solutions)), context)
            self.assertEqual([entry["value"] for entry in answer["scores"]], list(map(abs, score(state))), context)
            self.assert_accepted("problem.cudf", "solution.cudf")
        self.assertTrue(100 < solved < 350, solved)

    def test_input_may_be_compressed_or_piped(self):
        text = b"package: a\nversion: 1\ninstalled: true\n\npackage: a\nversion: 2\nconflicts: a\n\nrequest: \nupgrade: a\n"
        stanza = "package: a\nversion: {}\ninstalled: true\n\n"
        for name, content in (("p.gz", gzip.compress(text)), ("p.xz", lzma.compress(text))):
            self.write(name, content)
            self.assertEqual(self.farsolve("solve", name).stdout, stanza.format(1))
        for criteria in ("trendy", "-count(removed),-notuptodate(solution)"):
            self.assertEqual(self.farsolve("solve", "-", "-", criteria, stdin=text.decode()).stdout, stanza.format(2))

    def test_bad_input_names_its_cause(self):
        self.write("universe.cudf", "package: a\nversion: 1\n")
        self.assertIn("no request", self.farsolve("solve", "universe.cudf", status=2).stderr)
        self.assertIn('"-size"', self.farsolve("solve", "universe.cudf", "out", "-size", status=2).stderr)
        self.assertFalse((self.folder / "out").exists())

    def test_real_problems_reach_the_known_optimum(self):
        folder = self.reference("data/cudf")
        for row in csv.DictReader((folder / "expected.tsv").read_text().splitlines(), delimiter="\t"):
            with self.subTest(row["file"]):
                answer = self.json("solve", folder / row["file"], "solution.cudf", "-removed,-changed")
                self.assertEqual([entry["value"] for entry in answer["scores"]], [int(row["removed"]), int(row["changed"])])
                self.write("problem.cudf", lzma.decompress((folder / row["file"]).read_bytes()))
                self.assert_accepted("problem.cudf", "solution.cudf")


if __name__ == "__main__":
    unittest.main()
