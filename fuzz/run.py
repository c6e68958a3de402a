"""Fuzzes each parser from our own samples: for SECONDS each, or for a fixed number of seeded runs."""

import io
import os
import re
import subprocess
import sys
import tempfile
import zipfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

TESTS = Path(__file__).resolve().parent.parent / "tests"
SHORT_RUNS = 2000
JAVA = "package p; public class A extends java.util.Date { long n = 1L << 40; void f() { try { Runnable r = () -> {}; } finally { n++; } } }"


def files(*patterns: str) -> list[bytes]:
    return [file.read_bytes() for pattern in patterns for file in sorted(TESTS.glob(pattern))]


def java_seeds(build: Path, work: Path) -> dict[str, list[bytes]]:
    (work / "A.java").write_text(JAVA)
    (work / "module-info.java").write_text("module m { exports p; }")
    subprocess.run(["javac", "-d", ".", "A.java", "module-info.java"], cwd=work, check=True)
    with zipfile.ZipFile(work / "a.jar", "w") as jar:
        jar.write(work / "p/A.class", "p/A.class")
    subprocess.run([build / "farsolve", "api", "stamp", "a.jar"], cwd=work, check=True, stdout=subprocess.DEVNULL)
    stamped = zipfile.ZipFile(work / "a.jar")
    signatures = [re.sub(rb"[0-9a-f]{64}", b"digest", stamped.read(name)) for name in stamped.namelist() if name.endswith(".xml")]
    return {"class": [(work / "p/A.class").read_bytes()], "module-info": [(work / "module-info.class").read_bytes()], "signatures": signatures}


def stored_sbp() -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr(zipfile.ZipInfo("meta/description"), files("samples/description.xml")[0])
    return packed.getvalue()


def all_seeds(build: Path, work: Path) -> dict[str, list[bytes]]:
    return java_seeds(build, work) | {
        "text": [b"caf\xe9\r\n", "café\n".encode("utf-16"), "\x1b[2J\u009b".encode()],
        "fractal": files("samples/*.fractal"),
        "manifest": files("samples/MANIFEST.MF"),
        "filter": [rb"(&(a=b*c\))(|(!(v>=1.0))(x~=y)))"],
        "versions": [b"a@[1.0-rc1,2),(3,]\n1.0.RC1", b"a/1.0+x\n1_pl2", b"g:a:1.0\n1-SNAPSHOT", b"itf:a@>=1 !=1.3\n2"],
        "cspec": files("samples/*.cspec"),
        "cudf": files("samples/*.cudf"),
        "criteria": [b"-count(removed),+sum(request,lag),-aligned(solution,a,b),-count[lag:,true],-new"],
        "osgi-index": files("samples/index.xml"),
        "p2": files("samples/content.xml"),
        "bndrun": files("samples/*.bndrun"),
        "feature": files("samples/feature.xml"),
        "plug-in": files("samples/MANIFEST.MF"),
        "toml": files("samples/farsolve.toml"),
        "static-index": files("fixtures/*/farsolve.index"),
        "sbaz": files("samples/adverts.xml", "samples/*.sbp.xml"),
        "archive": [stored_sbp(), *files("fixtures/root-2/.farsolve/archives/*")],
        "installed": files("samples/installed.xml"),
        "universe": files("samples/*universe*"),
        "xp": files("samples/module.xp"),
        "pom": files("samples/*.pom", "samples/pom.xml"),
        "settings": files("samples/settings.xml"),
        "maven-config": [b"-Drevision=1 -P a,!b --settings=s.xml -o\n# note\n-gs g.xml"],
        "metadata": files("samples/maven-metadata.xml"),
        "accepted": files("samples/accepted.txt"),
        "rules": files("samples/rules.txt"),
        "lock": files("fixtures/*.lock"),
        "whatif": files("samples/queries.txt")[0].splitlines(),
        "url": [b"../a%20b/c?x#y", b"//u:p@h/./", b"file:///x"],
        "refusal": [b"farsolve-refusal\t1\nsummary\ts\nreason\tr\nfact\tk\tt\nline\t0\tt\nend\n"],
    }


def fuzz(build: Path, corpus: Path, seeds: list[bytes], seconds: str) -> tuple[int, str]:
    """The number of runs, and the report of a finding."""
    corpus.mkdir(parents=True, exist_ok=True)
    if not seeds:
        return 0, f"{corpus.name} has no seed"
    for at, seed in enumerate(seeds):
        (corpus / f"seed-{at}").write_bytes(seed)
    length = [f"-max_total_time={seconds}"] if seconds else ["-seed=1", f"-runs={SHORT_RUNS}"]
    done = subprocess.run([build / "fuzz/fuzzer", corpus, *length, "-timeout=20", "-malloc_limit_mb=512", "-print_final_stats=1",
                           f"-artifact_prefix={build}/finding-{corpus.name}-"], env={**os.environ, "FUZZ_TARGET": corpus.name},
                          capture_output=True, encoding="utf-8", errors="replace", check=False)
    runs = re.search(r"executed_units: (\d+)", done.stderr)
    report = "\n".join(line for line in done.stderr.splitlines() if not re.match(r"#\d+\t", line))
    return int(runs[1]) if runs else 0, report if done.returncode != 0 else ""


def main(build: Path, seconds: str = "", *names: str) -> int:
    with tempfile.TemporaryDirectory() as work, ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        seeds = all_seeds(build, Path(work))
        if unknown := set(names) - set(seeds):
            sys.exit(f"no target is called {min(unknown)}; there are {', '.join(sorted(seeds))}")
        corpora = build / "corpus" if seconds else Path(work) / "corpus"  # a long run goes on from the last
        chosen = sorted(names or seeds)
        findings = 0
        for name, (runs, report) in zip(chosen, pool.map(lambda name: fuzz(build, corpora / name, seeds[name], seconds), chosen)):
            print(f"{name}: {runs} runs{', a finding:' if report else ''}\n{report}".strip(), flush=True)
            findings += bool(report)
    return 1 if findings else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]).resolve(), *sys.argv[2:]))
