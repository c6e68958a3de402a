"""The server with real processes: sharing, keys, sbaz's messages, kills, crowds and the catalogue."""

import random
import re
import subprocess
import threading
import unittest
from concurrent.futures import ThreadPoolExecutor

from server_support import ServerTest
from support import write_packages


class Served(ServerTest):
    def setUp(self):
        super().setUp()
        write_packages(self.folder / "served", "Core 1.0")
        self.start()
        self.key = self.env["FARSOLVE_KEY"] = self.new_key()

    def share(self, notation, *flags, status=0):
        return self.farsolve("share", *write_packages(self.folder / "out", notation), "--server", self.url, *flags, status=status)

    def listing(self):
        return self.ask()[1].split()


class Sharing(Served):
    def test_install_from_the_server(self):
        self.share("App 1.0: contains Core; ships a.txt one")
        self.farsolve("--repo", self.url, "install", "App")
        self.assertEqual(self.installed(), ["App-1.0", "Core-1.0"])
        self.farsolve("serve", "served", "--port", "0", status=3)

    def test_nothing_is_left_uninstallable(self):
        self.assertRegex(self.share("App 1.0: contains Gone", status=1).stdout, r"(?s)Cannot install App 1.0.*└─ contains Gone")
        self.share("Hen 1.0: needs Egg; provides Hen", status=1)
        self.share("Hen 1.0: needs Egg; provides Hen\nEgg 1.0: needs Hen; provides Egg")
        self.share("Trial 1.0", "--dry-run")
        facts = self.json("retract", "Egg-1.0", "--server", self.url, status=1)["problem"]["facts"]
        self.assertIn("Hen 1.0 needs interface Egg", facts[-1]["text"])
        self.farsolve("retract", "Core", "--server", self.url)
        self.farsolve("retract", "Core", "--server", self.url, status=1)
        self.assertEqual(self.listing(), ["Egg/1.0", "Hen/1.0"])
        self.assertEqual(len(list(self.folder.glob("served/.farsolve-server/files/*"))), 2)

    def test_the_bytes_of_a_version_never_change(self):
        for command in (None, "retract", "restart"):
            if command == "retract":
                self.farsolve("retract", "Core/1.0", "--server", self.url)
            if command == "restart":
                self.stop(self.server)
                self.start()
                self.assertEqual(self.listing(), [])
            self.assertIn("never changes", self.share("Core 1.0: ships x other", status=1).stdout)
        self.share("Core 1.0")

    def test_bad_requests(self):
        auth = {"Authorization": f"Bearer {self.key}"}
        self.assertEqual(self.ask("packages/x.far", "PUT", "junk", **auth)[0], 400)
        self.assertEqual(self.ask("packages/x.advert", "PUT", "<package><name>x</name><version>1</version><link>out/x.sbp</link></package>", **auth)[0], 400)
        self.assertEqual(self.ask("packages/x.far", "PUT", "", Content_Length=str(2**40), **auth)[0], 413)
        for path in ("keys", ".farsolve-server/keys", "files/../keys", "files/%2e%2e/keys", "maven/../keys", "maven/a/b/1/..%2f..%2f..%2f..%2fkeys"):
            self.assertEqual(self.ask(path)[0], 404, path)

    def test_a_signed_index(self):
        self.stop(self.server)
        self.start("--sign", "secret.key")
        self.farsolve("repo", "add", "team", self.url, "--key", self.greeting["public_key"])
        self.share("App 1.0")
        self.farsolve("update")
        self.farsolve("install", "App")

    def test_an_acknowledged_upload_survives_a_kill(self):
        dice = random.Random(2)
        acknowledged = {"Core/1.0"}
        for life in range(6):
            files = write_packages(self.folder / "out", f"L{life} 1.0..39")
            killer = threading.Timer(dice.uniform(0.02, 0.2), self.server.kill)
            killer.start()
            for minor, file in enumerate(files):
                try:
                    self.assertEqual(self.ask(f"packages/{file.name}", "PUT", file.read_bytes(), Authorization=f"Bearer {self.key}")[0], 201)
                except OSError:
                    break
                acknowledged.add(f"L{life}/1.{minor}")
            killer.join()
            self.server.wait()
            self.start()
            self.assertLessEqual(acknowledged, set(self.listing()))
        for link in re.findall(r"^archive\t(\S+)", self.ask("farsolve.index")[1], re.M):
            self.assertEqual(self.ask(link)[0], 200)

    def test_readers_and_writers_at_once(self):
        files = write_packages(self.folder / "out", "App 1.0..14: contains Core")

        def read(_):
            link = re.findall(r"^archive\t(\S+)", self.ask("farsolve.index")[1], re.M)[0]
            return {self.ask(link)[0], self.ask(Accept="text/html")[0], self.ask("package?name=Core")[0]}

        with ThreadPoolExecutor(5) as writers, ThreadPoolExecutor(50) as readers:
            written = writers.map(lambda file: self.ask(f"packages/{file.name}", "PUT", file.read_bytes(), Authorization=f"Bearer {self.key}")[0], files)
            self.assertEqual((set().union(*readers.map(read, range(100))), set(written)), ({200}, {201}))
        self.assertEqual(len(self.listing()), 16)


class Keys(Served):
    def test_each_kind_of_request_needs_the_right_key(self):
        editor, admin, revoked = self.new_key("--names", "Cor|Ap"), self.new_key("--admin"), self.json("keys", "create", "old", "--dir", "served")
        self.farsolve("keys", "revoke", revoked["id"], "--dir", "served")
        app = write_packages(self.folder / "out", "App 1.0")[0].read_bytes()
        edits = ["<addpackage><package><name>App</name><version>1</version><link>http://example.invalid/a</link></package></addpackage>",
                 "<removepackage><packagespec><name>Core</name><version>1.0</version></packagespec></removepackage>"]
        manages = ["<sendkeylist/>", "<keycreate><messages><editkeys/></messages></keycreate>", f"<keyrevoke><key><data>{admin}</data></key></keyrevoke>"]
        for key in ("", "123", editor, revoked["key"], revoked["id"], admin, self.key):
            auth = {"Authorization": f"Bearer {key}"}
            if key != self.key:
                for path, method, body in (("packages/a.far", "PUT", app), ("packages?spec=Core", "DELETE", None), ("maven/t/a/1/a-1.jar", "PUT", app)):
                    self.assertEqual(self.ask(path, method, body, **auth)[0], 401, (key, path))
            for message in edits * (key != self.key) + manages * (key != admin):
                self.assertEqual(self.ask("", "POST", message, **auth)[1], "<notok>no key allows this</notok>")
        self.assertEqual(self.listing(), ["Core/1.0"])
        stored = b"".join(file.read_bytes() for file in [*(self.folder / "served").rglob("*"), self.folder / "server.log"] if file.is_file())
        self.assertEqual([key for key in (editor, admin, self.key) if key.encode() in stored], [])

    def test_keys_are_managed_remotely_and_remembered(self):
        self.env["FARSOLVE_KEY"] = self.new_key("--admin")
        created = self.json("keys", "create", "shop", "--names", "App.*", "--server", self.url)
        self.assertIn(created["id"], self.farsolve("keys", "list", "--server", self.url).stdout)
        self.farsolve("keys", "create", "bad", "--names", "(", "--server", self.url, status=1)
        admin = self.write("admin.key", self.env.pop("FARSOLVE_KEY") + "\r\n")
        self.assertIn("none was given", self.share("App 1.0", status=1).stdout)
        self.farsolve("keys", "remember", "--server", self.url, "--key-file", self.write("shop.key", created["key"]))
        self.assertEqual((self.folder / "config/farsolve/keyring").stat().st_mode & 0o777, 0o600)
        self.share("App 1.0")
        self.farsolve("keys", "revoke", created["id"], "--server", self.url, "--key-file", admin)
        self.share("App 2.0", status=1)
        self.assertIn("1 key", self.farsolve("keys", "forget", "--server", self.url).stdout)

    def test_the_messages_of_sbaz(self):
        def post(message):
            return self.ask("", "POST", f"<messagewithkeys><keys><key><data>{self.key}</data></key></keys><message>{message}</message></messagewithkeys>")[1]

        self.farsolve("share", self.publish_sbp("fig", "2"), "--server", self.url)
        advert = ("<addpackage><availablePackage><package><name>kiwi</name><version>1</version><depends><name>{}</name></depends></package>"
                  "<link>http://example.invalid/kiwi-1.sbp</link></availablePackage></addpackage>")
        self.assertRegex(post(advert.format("gone")), "^<notok>Cannot install kiwi 1")
        self.assertEqual(post(advert.format("fig")), "<ok/>")
        links = re.findall("<link>(.*)</link>", self.ask("", "POST", "<sendpackagelist/>")[1])
        self.assertEqual((self.ask(links[0].removeprefix(self.url))[0], links[1]), (200, "http://example.invalid/kiwi-1.sbp"))
        removal = "<removepackage><packagespec><name>{}</name><version>{}</version></packagespec></removepackage>"
        self.assertEqual([post(removal.format(*spec))[:6] for spec in (("fig", 2), ("kiwi", 1), ("kiwi", 1))], ["<notok", "<ok/>", "<ok/>"])
        self.assertRegex(self.ask("", "POST", "<broken")[1], "^<notok>.*malformed")


class Catalogue(Served):
    def test_pages_show_relations_and_reasons_and_text_stays_text(self):
        self.stop(self.server)
        write_packages(self.folder / "served", "App 1.0: contains Core\nBroken 1.0: contains Gone\n" + "\n".join(f"Zz{n} 1.0" for n in range(50)))
        self.publish_sbp("&lt;script&gt;", "1", {"<img>": ""}, "<description>&lt;b onclick='x'&gt;</description><project>javascript:x()</project>", "served")
        self.start()
        pages = {path: self.ask(path, Accept="text/html")[1] for path in
                 ("", "?page=2", "?q=core", "?q=%22%3E%3Cimg%3E", "package?name=Core", "package?name=Broken", "package?name=%3Cscript%3E")}
        self.assertEqual([pages[path].count("<li>") for path in ("", "?page=2", "?q=core")], [50, 4, 1])
        self.assertRegex(pages["package?name=Core"], r'Dependents.*href="package\?name=App&amp;version=1.0"')
        self.assertIn("contains Gone", pages["package?name=Broken"])
        self.assertIn("&lt;b onclick", pages["package?name=%3Cscript%3E"])
        for page in pages.values():
            self.assertNotRegex(page, '<script|<img|<b onclick|href="javascript')

    def test_a_browser_shows_the_page_with_its_picture_and_breaks_no_policy(self):
        self.share("App 1.0: contains Core")
        done = subprocess.run([self.tool("chromium"), "--headless", "--no-sandbox", "--disable-gpu", "--no-proxy-server", "--enable-logging=stderr",
                               "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--disable-background-networking",
                               f"--user-data-dir={self.folder}/browser", "--dump-dom", self.url.rstrip("/") + "/package?name=App"],
                              env=self.env | {"HOME": str(self.folder)}, capture_output=True, text=True, timeout=240, check=False)
        self.assertRegex(done.stdout, r'<svg.*<a href="package\?name=Core&amp;version=[^"]+"><rect.*</svg>')
        self.assertRegex(done.stdout, r"published</span> \d{4}-\d\d-\d\d.*<code>[0-9a-f]{64}</code>")
        self.assertRegex(done.stdout, r"farsolve repo add catalogue \S+\nfarsolve install App@1.0")
        self.assertNotIn("Content Security Policy", done.stderr)

    def test_a_refused_retraction_says_so_first(self):
        self.share("App 1.0: contains Core")
        for spec in ("Core", "Gone"):
            self.assertRegex(self.farsolve("retract", spec, "--server", self.url, status=1).stdout, f"^Cannot retract {spec}")


if __name__ == "__main__":
    unittest.main()
