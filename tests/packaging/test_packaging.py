"""Installs the finished build in each way, and uses it from outside the checkout."""

import os
import pty
import re
import select
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

PROJECT = Path(__file__).resolve().parents[2]
BUILD = PROJECT / "build"


def run(*command, **options) -> str:
    done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8", check=False, **options)
    if done.returncode != 0:
        raise AssertionError(f"{command}\n{done.stdout}{done.stderr}")
    return done.stdout


class Installed(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.folder = Path(cls.enterClassContext(tempfile.TemporaryDirectory(prefix="farsolve-test-")))
        run("cmake", "--install", BUILD, "--prefix", cls.folder / "first")
        cls.prefix = (cls.folder / "first").rename(cls.folder / "moved prefix")

    def demo(self, prefix):
        said = run(prefix / "share/farsolve/examples/demo.sh", cwd=self.folder, env={"PATH": f"{prefix}/bin:/usr/bin:/bin"})
        self.assertIn("Cannot install shop.Store 2.0", said)

    def consume(self, name, *options):
        # With paths relative to this folder, the objects of an earlier run can be used again.
        cached = {**os.environ, "CCACHE_BASEDIR": str(self.folder)}
        examples = self.prefix / "share/farsolve/examples"
        run("cmake", "-S", examples / "consumer", "-B", self.folder / name, "-G", "Ninja", "-DCMAKE_CXX_COMPILER_LAUNCHER=ccache", *options)
        run("cmake", "--build", self.folder / name, "--parallel", str(len(os.sched_getaffinity(0))), env=cached)
        for clone in (self.folder / "clone", self.folder / name / "_deps"):
            shutil.rmtree(clone, ignore_errors=True)
        said = run(self.folder / name / "consumer", examples / "shop/release-1", self.folder / f"{name}-work", "shop.Store")
        self.assertIn("installed shop.Store 1.0", said)

    def test_the_installed_program_runs_the_demo_and_knows_nothing_of_the_checkout(self):
        self.demo(self.prefix)
        for file in [self.prefix / "bin/farsolve", *self.prefix.rglob("*.cmake")]:
            self.assertNotIn(bytes(PROJECT) + b"/", file.read_bytes(), file)

    def test_the_debian_packages(self):
        run("cpack", "-B", self.folder / "debs", cwd=BUILD)
        program, library = (next((self.folder / "debs").glob(f"{name}_*.deb")) for name in ("farsolve", "libfarsolve-dev"))
        depends = run("dpkg-deb", "--field", program, "Depends")
        self.assertEqual([name for name in ("libsolv1", "libarchive13", "libcurl4", "libmicrohttpd12") if name not in depends], [])
        run("apt-get", "install", "--simulate", program, library)
        run("dpkg-deb", "--extract", program, self.folder / "deb")
        self.demo(self.folder / "deb/usr")

    def test_find_package(self):
        self.consume("found", f"-DCMAKE_PREFIX_PATH={self.prefix}")

    def test_fetch_content(self):
        clone = self.folder / "clone"
        shutil.copytree(PROJECT, clone, ignore=lambda folder, names: [name for name in names if folder == str(PROJECT) and re.match(r"\.git|build", name)])
        for command in (["init"], ["add", "."], ["-c", "user.name=test", "-c", "user.email=test@example.invalid", "commit", "-m", "All"]):
            run("git", *command, cwd=clone)
        self.consume("fetched", f"-DFARSOLVE_GIT={clone.as_uri()}", "-DCMAKE_CXX_COMPILER=clang++")

    def test_each_header_compiles_alone(self):
        run("g++", "-std=c++20", "-fsyntax-only", "-w", f"-I{self.prefix}/include", *self.prefix.glob("include/farsolve/*.hpp"))

    def test_the_man_page_has_every_command_and_no_fault(self):
        done = subprocess.run(["man", "--warnings", "-l", self.prefix / "share/man/man1/farsolve.1.gz"], capture_output=True, text=True, check=True)
        commands = re.findall(r"^  ([a-z][a-z-]*)  ", run(self.prefix / "bin/farsolve", "--help", env={}), re.M)
        self.assertGreater(len(commands), 40)
        self.assertEqual(([name for name in commands if f"farsolve {name} " not in done.stdout], done.stderr), ([], ""))

    CASES = {"--root x rollb": "rollback", "install a --skip-b": "--skip-broken", "install --strategy ol": "oldest", "repo rem": "remove"}

    def test_bash_completes(self):
        for typed, meant in self.CASES.items():
            script = f'. "$1"; COMP_WORDS=(farsolve {typed}); COMP_CWORD={len(typed.split())}; _farsolve; echo "${{COMPREPLY[@]}}"'
            self.assertEqual(run("bash", "-c", script, "-", self.prefix / "share/bash-completion/completions/farsolve"), meant + "\n")

    def test_zsh_completes(self):
        home = self.folder / "zsh"
        home.mkdir()
        (home / ".zshrc").write_text(f"fpath=('{self.prefix}/share/zsh/vendor-completions' $fpath); autoload compinit; compinit -u\n"
                                     'farsolve() { print "ran ${@[-1]}." }')
        pid, terminal = pty.fork()
        if pid == 0:
            os.chdir(home)
            os.execvpe("zsh", ["zsh", "-i"], {"ZDOTDIR": str(home), "TERM": "xterm", "PATH": os.environ["PATH"]})
        seen = b""
        for count, typed in enumerate(self.CASES, 1):
            os.write(terminal, f"farsolve {typed}\t\n".encode())
            while len(re.findall(rb"ran \S+\.", seen)) < count and select.select([terminal], [], [], 60)[0]:
                seen += os.read(terminal, 4096)
        os.close(terminal)
        os.waitpid(pid, 0)
        self.assertEqual(re.findall(r"ran (\S+)\.", seen.decode()), list(self.CASES.values()))


if __name__ == "__main__":
    unittest.main()
