"""whatif, check, and their shards."""

import json
import select
import shlex
import subprocess
import unittest
from pathlib import Path
from typing import Any

from support import FARSOLVE, PROJECT, FarsolveTest, labels, write_packages

WORLD = """
App 1.0: needs log.Api; contains Lib [1,2)
App 2.0: needs gpu.Api
Json 1.0: provides log.Api 2.0
Plain 1.0: provides log.Api 1.0
Lib 1.0 1.5 2.0
Tool 1.0: contains Lib
Torn 1.0..2: contains Ghost
Café 1.0
"""
REQUESTS = [
    "install App", "install App --best", "install App --prefer Plain --strategy=oldest", "install 'Lib@>=1 <2'",
    "install Torn Café", "install Torn --with draft", "install App --without Json", "remove Lib", "upgrade",
    "remove Lib --cascade none", "remove Tool --autoremove", "autoremove", "install Absent",
]


class Batch(FarsolveTest):
    def setUp(self) -> None:
        super().setUp()
        self.publish(WORLD)
        write_packages(self.folder / "draft", "Ghost 1.0")

    def answers(self, requests: str | bytes, *flags: str, status: int = 0) -> list[Any]:
        self.write("requests.txt", requests)
        output = self.farsolve("whatif", "requests.txt", "--json", *flags, status=status).stdout
        return [json.loads(line) for line in output.splitlines()]


class Whatif(Batch):
    def test_each_line_gets_the_answer_of_its_dry_run(self) -> None:
        self.farsolve("install", "Tool", "Lib-1.0")
        answers = self.answers("\n".join(REQUESTS), "--explain")
        self.assertEqual({answer["ok"] for answer in answers}, {True, False})
        for number, (request, answer) in enumerate(zip(REQUESTS, answers, strict=True), 1):
            dry_run = self.json(*shlex.split(request), "--dry-run", status=None)
            self.assertEqual(answer, {"line": number, "query": request, **dry_run})

    def test_without_explain_a_no_has_only_its_cause(self) -> None:
        problem = self.answers("install Torn")[0]["problem"]
        self.assertIn("Ghost", problem["summary"])
        self.assertEqual((problem["facts"], problem["fixes"]), ([], []))

    def test_output_is_the_same_for_any_number_of_threads(self) -> None:
        requests = "\n".join(REQUESTS * 300)
        for flags in (["--json"], []):
            outputs = {self.farsolve("whatif", "--jobs", jobs, *flags, stdin=requests).stdout for jobs in "1238"}
            self.assertEqual(len(outputs), 1)
            self.assertEqual(outputs.pop().count("install Absent  " if not flags else '"query":"install Absent"'), 300)

    def test_the_flags_of_the_command_are_the_defaults_of_each_line(self) -> None:
        requests = "install Lib\ninstall Lib --strategy newest"
        answers = self.answers(requests, "--strategy", "oldest", "--without", "Lib-2.0")
        self.assertEqual([labels(answer["steps"]) for answer in answers], [["Lib-1.0"], ["Lib-1.5"]])

    def test_words_are_split_as_in_a_shell(self) -> None:
        lines = ["install 'Lib@>1 <2' # why", '\tinstall\u00a0"Lib@>1 <2"', r"install Lib@\>1\ \<2",
                 "install L'i'b-1.5"]
        answers = self.answers("\n".join(lines))
        self.assertEqual([labels(answer["steps"]) for answer in answers], [["Lib-1.5"]] * 4)
        self.assertEqual(answers[0]["query"], "install 'Lib@>1 <2'")

    def test_any_encoding_and_line_end_reads_alike(self) -> None:
        text = "# café\n\ninstall Café\ninstall Lib\n"
        expected = self.answers(text)
        self.assertEqual([(answer["line"], answer["ok"]) for answer in expected], [(3, True), (4, True)])
        for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "latin-1"):
            for end in ("\n", "\r\n", "\r"):
                with self.subTest(encoding=encoding, end=end):
                    self.assertEqual(self.answers(text.replace("\n", end).encode(encoding)), expected)

    def test_a_bad_line_spoils_only_itself(self) -> None:
        bad = ["list", "install", "install 'Lib", "install Lib\\", "install Lib@[2,", "install " + "x" * 2**20]
        answers = self.answers("\n".join([*bad, "install Lib --with nowhere", "install Lib"]), status=2)
        self.assertEqual([answer["error"]["line"] for answer in answers[:6]], [1, 2, 3, 4, 5, 6])
        self.assertEqual([("error" in answer, answer["ok"]) for answer in answers[6:]], [(True, False), (False, True)])

    def test_a_line_that_runs_out_of_time_spoils_only_itself(self) -> None:
        self.publish_pigeonholes()
        answers = self.answers("install Flock\ninstall Lib --timeout 0", "--timeout", "0.3", status=3)
        self.assertEqual([(answer.get("unknown"), answer["ok"]) for answer in answers], [(True, False), (None, True)])
        self.answers("install Flock --timeout 0.1\nnonsense", status=2)

    def test_standard_input_is_answered_line_by_line(self) -> None:
        for encoding in ("utf-8", "utf-16-le"):
            with subprocess.Popen(self.command("whatif", "-", "--json", "--jobs", "3"), cwd=self.folder, env=self.env,
                                  stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0) as process:
                assert process.stdin and process.stdout
                for number, name in enumerate(["Café", "Lib", "Tool"], 1):
                    for byte in f"install {name}\r\n".encode(encoding):
                        process.stdin.write(bytes([byte]))
                    self.assertTrue(select.select([process.stdout], [], [], 60)[0], "no answer came")
                    answer = json.loads(process.stdout.readline())
                    self.assertEqual((answer["line"], answer["steps"][-1]["name"]), (number, name))
            self.assertEqual(process.returncode, 0)

    def test_endless_input_ends_when_the_reader_leaves(self) -> None:
        pipeline = f"yes install Lib | {shlex.join(self.command('whatif', '--json'))} | head -n 2"
        done = subprocess.run(["sh", "-c", pipeline], cwd=self.folder, env=self.env, capture_output=True, timeout=60,
                              check=True)
        self.assertEqual((done.stdout.count(b"\n"), done.stderr), (2, b""))


class Check(Batch):
    def test_the_cause_that_breaks_most_comes_first(self) -> None:
        causes = self.json("check", status=1)["causes"]
        self.assertEqual([labels(cause["packages"]) for cause in causes],
                         [["Torn-1.0", "Torn-1.1", "Torn-1.2"], ["App-2.0"]])

    def test_output_is_the_same_for_any_number_of_threads(self) -> None:
        self.assertEqual(len({self.farsolve("check", "--json", "--jobs", jobs, status=1).stdout for jobs in "128"}), 1)

    def test_a_package_that_runs_out_of_time_is_exit_3(self) -> None:
        self.publish_pigeonholes()
        self.assertEqual(labels(self.json("check", "--timeout", "1", status=3)["unknown"]), ["Flock-1.0"])


class Shards(Batch):
    def shards(self, count: int, *args: str) -> list[Path]:
        return [self.write(f"{k}.json", self.farsolve(*args, "--json", "--shard", f"{k}/{count}", status=None).stdout)
                for k in range(count, 0, -1)]

    def assert_merges(self, *args: str, status: int) -> None:
        whole = self.farsolve(*args, "--json", status=status).stdout
        for count in (1, 3, 20):
            self.assertEqual(self.farsolve("merge", *self.shards(count, *args), status=status).stdout, whole)

    def test_whatif_shards_merge_into_the_whole(self) -> None:
        self.write("requests.txt", "\n# between\n".join(REQUESTS))
        self.assert_merges("whatif", "requests.txt", "--explain", status=0)
        self.write("requests.txt", "\n".join([*REQUESTS, "nonsense"]))
        self.assert_merges("whatif", "requests.txt", status=2)

    def test_an_unknown_answer_keeps_its_exit_code(self) -> None:
        self.publish_pigeonholes()
        self.write("requests.txt", "install Lib\ninstall Flock --timeout 0.1")
        self.assert_merges("whatif", "requests.txt", status=3)

    def test_check_shards_merge_into_the_whole(self) -> None:
        self.write("repo/Damaged-1.0.far", "not a zip")
        self.assert_merges("check", status=1)
        self.assert_merges("check", "--with", "draft", status=0)
        self.assert_merges("check", "--without", "Lib", status=1)

    def test_merge_refuses_what_is_not_one_run(self) -> None:
        third, second, first = self.shards(3, "check")
        answers = self.write("answers.json", self.farsolve("whatif", "--json", stdin="install Lib").stdout)
        cut = self.write("cut.json", answers.read_bytes()[:20])
        failed = self.write("failed.json", self.farsolve("whatif", "nowhere", "--json", status=2).stdout)
        for files, cause in (([first, third], "2/3 is missing"), ([first, second, third, first], "this shard too"),
                             ([first, answers], "not a report"), ([answers, answers], "line 1 too"),
                             ([cut], "cut.json:1"), ([failed], "did the shard fail")):
            self.assertIn(cause, self.farsolve("merge", *files, status=2).stderr)

    def test_the_gnu_parallel_recipe_gives_the_whole(self) -> None:
        self.tool("parallel")
        self.write("my requests.txt", "\n".join(REQUESTS))
        env = {**self.env, "FARSOLVE": FARSOLVE, "HOME": str(self.folder)}
        for args, status in ((["whatif", "my requests.txt"], 0), (["check"], 1)):
            done = subprocess.run([PROJECT / "docs/recipes/parallel.sh", "4", *self.command(*args)[1:]],
                                  cwd=self.folder, env=env, capture_output=True, encoding="utf-8", check=False)
            whole = self.farsolve(*args, "--json", status=status).stdout
            self.assertEqual((done.returncode, done.stdout), (status, whole), done.stderr)


if __name__ == "__main__":
    unittest.main()
