"""Sources on a stock web server: indexes, downloads, faults, signatures and saved sources."""

import contextlib
import os
import random
import shutil
import signal
import subprocess
import unittest

from support import FarsolveTest, labels, write_zip


class WebTest(FarsolveTest):
    def setUp(self):
        super().setUp()
        self.publish("App 1.0: contains Core; ships a.txt one\nCore 1.0: ships c.txt core\nRival 1.0: ships a.txt two", "web")
        self.reindex()
        self.url = self.serve(self.folder / "web")
        self.web = self.servers[-1]
        self.sources = [self.url]

    def reindex(self, *flags):
        """Dates each index later than the last, but in the past, since the server tells changes by the second."""
        answer = self.json("index", "web", *flags)
        self.age = getattr(self, "age", 0) + 1
        os.utime(self.folder / "web/farsolve.index", (1e9 + self.age, 1e9 + self.age))
        return answer


class Downloads(WebTest):
    def test_a_plan_its_collisions_and_its_size_are_known_before_any_download(self):
        size = sum((self.folder / f"web/{name}-1.0.far").stat().st_size for name in ("App", "Core"))
        download = self.json("install", "App", "--dry-run")["download"]
        self.assertIn("both ship", self.farsolve("install", "App", "Rival", status=1).stdout)
        self.assertEqual(self.web.log, [("/farsolve.index", 200), ("/farsolve.index", 304)])
        self.farsolve("install", "App")
        self.assertEqual(download, {"packages": 2, "unsized": 0, "bytes": size, "unpacked_bytes": sum(map(len, self.root_files().values()))})
        self.farsolve("verify")

    def test_offline_uses_what_was_fetched_and_says_what_was_not(self):
        self.farsolve("install", "Core")
        shutil.rmtree(self.root)
        self.web.log.clear()
        self.farsolve("install", "Core", "--offline")
        self.assertIn("App-1.0.far", self.farsolve("install", "App", "--offline", status=3).stderr)
        self.assertEqual(self.web.log, [])

    def test_each_fault_gives_a_clear_error_and_an_untouched_root(self):
        def cut(web):
            web.reply(200, b"half", Content_Length=str((self.folder / "web/Core-1.0.far").stat().st_size))
            web.close_connection = True

        def endless(web):
            web.send_response(200)
            web.end_headers()
            with contextlib.suppress(OSError):
                for _ in range(10_000):
                    web.wfile.write(b"x" * 65536)

        swapped = bytes(reversed((self.folder / "web/Core-1.0.far").read_bytes()))
        faults = [(cut, 3, "transfer closed"), (lambda web: self.web.stopping.wait(20), 3, "too slow"), (lambda web: web.reply(404), 3, "404"),
                  (lambda web: web.reply(500), 3, "status 500"), (lambda web: web.reply(302, Location=web.path), 3, "redirects"),
                  (lambda web: web.reply(302, Location=(self.folder / "web/Core-1.0.far").as_uri()), 3, "file"),
                  (endless, 2, "at least"), (lambda web: web.reply(200, swapped), 2, "SHA-256")]
        self.env["FARSOLVE_MAX_STALL"] = "1"
        for fault, status, words in faults:
            with self.subTest(fault=words):
                self.web.faults["Core-1.0.far"] = fault
                self.web.log.clear()
                error = self.farsolve("install", "App", status=status).stderr
                self.assertIn(f"{self.url}/Core-1.0.far", error)
                self.assertIn(words, error)
                self.assertLess(len(self.web.log), 15)
                self.assertFalse(self.root.exists())
        self.web.faults = {"farsolve.index": endless}
        self.env["FARSOLVE_MAX_INDEX"] = "1M"
        self.assertIn("FARSOLVE_MAX_INDEX", self.farsolve("install", "App", status=2).stderr)
        self.assertEqual(list(self.folder.glob("cache/farsolve/downloads/.*")), [])

    def test_trouble_that_passes_is_retried_and_a_redirect_is_followed(self):
        def fail_once(web):
            self.web.faults["Core-1.0.far"] = lambda web: web.reply(301, Location="/moved")
            web.reply(503)

        (self.folder / "web/Core-1.0.far").rename(self.folder / "web/moved")
        self.web.faults["Core-1.0.far"] = fail_once
        self.farsolve("install", "App")

    def test_a_damaged_copy_is_fetched_again(self):
        self.farsolve("install", "Core")
        shutil.rmtree(self.root)
        next(self.folder.glob("cache/farsolve/downloads/*.far")).write_text("rot")
        self.farsolve("install", "Core")

    def test_tls_needs_a_trusted_certificate(self):
        pem = self.folder / "server.pem"
        subprocess.run([self.tool("openssl"), "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:prime256v1", "-nodes", "-subj", "/CN=test",
                        "-addext", "subjectAltName=IP:127.0.0.1", "-keyout", pem, "-out", pem], capture_output=True, check=True)
        self.sources = [self.serve(self.folder / "web", certificate=pem)]
        self.assertIn("certificate", self.farsolve("install", "App", status=3).stderr)
        self.env["CURL_CA_BUNDLE"] = str(pem)
        self.servers[-1].faults["App-1.0.far"] = lambda web: web.reply(302, Location=f"{self.url}/App-1.0.far")
        self.farsolve("install", "App", status=3)
        self.farsolve("install", "Core")

    def test_a_proxy_comes_from_the_environment(self):
        self.env["http_proxy"] = self.serve(self.folder)
        self.servers[-1].faults[""] = lambda web: web.reply(200, (self.folder / "web" / web.path.rpartition("/")[2]).read_bytes())
        self.farsolve("install", "Core")
        self.assertEqual((self.requested(), self.web.log), ([f"{self.url}/farsolve.index", f"{self.url}/Core-1.0.far"], []))

    def test_ctrl_c_in_a_download_leaves_no_root(self):
        def interrupt(web):
            process.send_signal(signal.SIGINT)
            process.wait(60)

        self.web.faults["Core-1.0.far"] = interrupt
        process = subprocess.Popen(self.command("install", "App"), cwd=self.folder, env=self.env, stdin=subprocess.DEVNULL,
                                   stdout=subprocess.DEVNULL, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
        self.assertEqual(process.wait(60), -signal.SIGINT)
        self.assertFalse(self.root.exists())

    def test_a_local_command_loads_no_network_library(self):
        self.env["LD_DEBUG"] = "files"
        self.assertIn("libcurl", self.farsolve("list", "--available").stderr)
        self.sources = ["web"]
        loaded = self.farsolve("install", "App").stderr
        self.assertEqual([name for name in ("libcurl", "libssl", "libcrypto", "libgnutls", "microhttpd") if name in loaded], [])

    def test_a_url_without_an_index_or_with_a_password_is_refused(self):
        self.sources = [self.url + "/nothing"]
        self.assertIn("no index", self.farsolve("install", "App", status=3).stderr)
        self.sources = [self.url.replace("//", "//ann:secret@")]
        self.assertNotIn("secret", self.farsolve("install", "App", status=2).stderr)


class Indexes(WebTest):
    def test_every_format_installs_from_an_index_as_from_its_folder(self):
        self.publish_sbp("kiwi", "1", {"/bin/k": "k"}, source="web")
        self.publish_bundle("b.api", "Export-Package: p;version=1;uses:=q;team=x;mandatory:=team", source="web")
        self.publish_bundle("b.user", "Import-Package: p;team=x", source="web")
        self.write("web/m é/module.xp", "module pear(1) {}")
        self.write("web/c/c.cspec", '<cspec name="comp" version="1.0.0" filter="(target.os=linux)"/>')
        self.reindex()
        roots = []
        for source in ("web", "web/farsolve.index", self.url):
            self.sources = [source]
            self.assertEqual(self.farsolve("install", "App", "kiwi", "b.user", "pear", "comp").stderr, "")
            roots.append((self.installed(), self.root_files()))
            self.farsolve("verify")
            shutil.rmtree(self.root)
        self.assertEqual(roots, [roots[0]] * 3)

    def test_random_folders_give_the_same_answers_through_their_index(self):
        dice = random.Random(5)
        names = [f"N{at}" for at in range(12)]
        lines = [f"{name} {version}.0: " + "; ".join(dice.choice(
            [f"contains {other} [1,{dice.randint(2, 3)})", f"needs I{dice.randint(0, 3)}", f"provides I{dice.randint(0, 3)}", f"conflicts {other}",
             f"ships f{number} {dice.randint(0, 1)}"]) for number, other in enumerate(dice.sample([n for n in names if n > name] + ["X", "Y", "Z"], 3)))
            for name in names for version in (1, 2)]
        self.publish("\n".join(lines), "web")
        self.reindex()
        answers = []
        for source in ("web", self.url):
            self.sources = [source]
            queries = "".join(f"install {name} {other}\n" for name in names for other in names)
            answers.append((self.farsolve("whatif", stdin=queries).stdout, self.json("check", status=None)["broken"]))
        self.assertEqual(answers[0], answers[1])

    def test_osgi_indexes_and_cudf_work_by_url(self):
        self.publish_bundle("b.api", source="web")
        self.reindex()
        self.write("web/top.xml", '<repository xmlns="http://www.osgi.org/xmlns/repository/v1.0.0"><referral url="index.xml"/></repository>')
        self.write("web/u.cudf", "package: a\nversion: 1\n")
        self.sources = [f"{self.url}/top.xml", f"{self.url}/u.cudf"]
        self.farsolve("install", "a", "b.api")
        self.assertEqual(list(self.root_files()), ["lib/b.api-1.0.0.jar"])

    def test_a_bad_advert_spoils_only_itself_and_none_leads_to_a_local_file(self):
        index = self.folder / "web/farsolve.index"
        text = index.read_text()
        for old, new in (("archive\tRival-1.0.far", f"archive\t{(self.folder / 'web/Rival-1.0.far').as_uri()}"), ("components/1.0/Rival", "../Rival"),
                         ("package\tRival\t1.0\tfractal\tmaven", "package\tRival\t1.0\tfractal\tlunar")):
            self.assertIn(old, text)
            index.write_text(text.replace(old, new))
            shutil.rmtree(self.folder / "cache", ignore_errors=True)
            answer = self.json("list", "--available")
            self.assertEqual((labels(answer["packages"]), len(answer["warnings"])), (["App-1.0", "Core-1.0"], 1))

    def test_another_root_is_a_source_with_its_plain_jars_also_over_http(self):
        self.farsolve("install", "App", write_zip(self.folder / "plain-1.jar", {"x": ""}))
        files = self.root_files()
        self.root.rename(self.folder / "first")
        self.farsolve("index", "first")
        for source in ("first", self.serve(self.folder / "first")):
            self.sources = [source]
            self.farsolve("install", "App", "plain")
            self.assertEqual(self.root_files(), files)
            shutil.rmtree(self.root)


class SavedSources(WebTest):
    def setUp(self):
        super().setUp()
        self.sources = []

    def available(self):
        return labels(self.json("list", "--available")["packages"])

    def test_a_saved_source_is_fetched_again_only_by_update(self):
        self.farsolve("repo", "add", "team", self.url, "--except", "Riv*")
        self.farsolve("repo", "add", "team", self.url, status=1)
        self.publish("App 2.0", "web")
        self.sources = []
        self.reindex()
        self.web.log.clear()
        self.assertEqual((self.available(), self.web.log), (["App-1.0", "Core-1.0"], []))
        self.assertEqual([(each["packages"], each["added"]) for each in self.json("update")["sources"]], [(3, 1)])
        self.farsolve("update")
        self.assertEqual(self.web.log, [("/farsolve.index", 200), ("/farsolve.index", 304)])
        self.web.faults["farsolve.index"] = lambda web: web.reply(403)
        self.farsolve("update", status=3)
        self.assertEqual(self.available(), ["App-2.0", "App-1.0", "Core-1.0"])
        self.farsolve("repo", "remove", "team")
        self.assertEqual(self.available(), [])

    def test_order_filters_and_lock_files(self):
        self.publish("App 0.5\nCore 9.0", "local")
        self.sources = []
        self.farsolve("repo", "add", "team", self.url)
        self.farsolve("repo", "add", "local", "local", "--first", "--only", "App")
        self.farsolve("install", "App", "Core")
        self.assertEqual(self.installed(), ["App-0.5", "Core-1.0"])
        self.farsolve("lock", "team.lock")
        sources = self.json("repo", "list")
        shutil.rmtree(self.root)
        self.farsolve("restore", "team.lock")
        self.assertEqual((self.installed(), self.json("repo", "list")), (["App-0.5", "Core-1.0"], sources))

    def test_a_key_refuses_an_unsigned_altered_foreign_or_older_index(self):
        index = self.folder / "web/farsolve.index"
        unsigned = index.read_text()
        self.reindex("--sign", "other.key")
        foreign = index.read_text()
        key = self.reindex("--sign", "secret.key")["public_key"]
        older = index.read_text()
        self.reindex("--sign", "secret.key")
        self.assertEqual((self.folder / "secret.key").stat().st_mode & 0o777, 0o600)
        self.farsolve("repo", "add", "team", self.url, "--key", key)
        for text, cause in ((unsigned, "not signed"), (index.read_text().replace("Rival", "Rivet"), "altered"), (foreign, "another key"), (older, "older")):
            index.write_text(text)
            self.assertIn(cause, self.farsolve("update", status=3).stderr)
            self.assertEqual(self.available(), ["App-1.0", "Core-1.0", "Rival-1.0"])
        shutil.rmtree(self.folder / "cache")
        self.assertIn("older", self.farsolve("install", "App", status=2).stderr)


if __name__ == "__main__":
    unittest.main()
