"""Opens merged feeds in Chromium, and checks that no script of theirs runs. Usage: browser.py ATOMGEN

The inputs are in tests/fixtures/scripts, and each of their scripts calls `ran` with a name. They are
opened too, since a check that saw no script run there would prove nothing.
"""

import html
import json
import re
import subprocess
import sys
import tempfile
import threading
import unittest
import xml.etree.ElementTree as ET
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

ATOMGEN = sys.argv[1]
INPUTS = Path(__file__).resolve().parent.parent / "tests/fixtures/scripts"

# It defines `ran` in a document, and once that has loaded it clicks all that a visitor could.
PROBE = """<script xmlns="http://www.w3.org/1999/xhtml">
function ran(name) { top.document.documentElement.setAttribute('data-ran-' + name, '') }
addEventListener('load', () => {
  for (const element of document.querySelectorAll('a, button, [onclick]')) {
    const address = element.getAttribute('href') || element.getAttribute('formaction') || ''
    const stays = event => /^\\s*java/i.test(address) || event.preventDefault()
    element.addEventListener('click', stays)
    element.dispatchEvent(new MouseEvent('click', { cancelable: true }))
  }
  ran('probe')
})
</script>"""


class Documents(BaseHTTPRequestHandler):
    """Serves each document under its path, with its media type."""

    served: dict[str, tuple[str, str]] = {}  # noqa: RUF012

    def do_GET(self) -> None:
        media_type, text = self.served.get(self.path, ("text/plain", ""))
        self.send_response(200)
        self.send_header("Content-Type", f"{media_type}; charset=utf-8")
        self.end_headers()
        self.wfile.write(text.encode())

    def log_message(self, *_: object) -> None:
        pass


def scripts_that_run(media_type: str, text: str) -> set[str]:
    Documents.served["/document"] = (media_type, text)
    with ThreadingHTTPServer(("127.0.0.1", 0), Documents) as server, tempfile.TemporaryDirectory() as profile:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        command = ["chromium", "--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking"]
        command += ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", f"--user-data-dir={profile}"]
        command += ["--virtual-time-budget=2000", "--dump-dom", f"http://127.0.0.1:{server.server_port}/document"]
        try:
            page = subprocess.run(command, capture_output=True, text=True, check=True, timeout=120).stdout
        finally:
            server.shutdown()
    names = set(re.findall(r'data-ran-([\w-]+)=""', page))
    assert "probe" in names, page
    return names - {"probe"}


def run_as_xml(feed: str) -> set[str]:
    """Opens a feed as the manual says to serve it."""
    probed = re.sub(r"<(feed|rss)\b[^>]*>", lambda root: root[0] + PROBE, feed, count=1)
    return scripts_that_run("application/xml", probed)


def run_in_pages(feed: str) -> set[str]:
    """Puts each text of a feed into a page of its own, as a planet's template might."""
    if feed.startswith("{"):
        texts = [item.get("content_html", "") for item in json.loads(feed)["items"]]
    else:
        texts = ["".join(element.itertext()) for element in ET.fromstring(feed).iter() if len(element) == 0]
    pages = [f"<!doctype html>{PROBE}<div>{text}</div>" for text in texts if "<" in text]
    return scripts_that_run("text/html", "".join(f'<iframe srcdoc="{html.escape(page)}"></iframe>' for page in pages))


def merged(format: str) -> str:
    command = [ATOMGEN, "merge", *sorted(INPUTS.iterdir()), "--id", "urn:example:all", "--format", format]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


class Scripts(unittest.TestCase):
    def test_those_of_the_inputs_run(self) -> None:
        atom, json_feed = ((INPUTS / name).read_text() for name in ("hostile.xml", "hostile.json"))
        in_xml = {"element", "handler", "link", "frame", "srcdoc", "svg-script", "extension", "foreign", "picture"}
        self.assertLessEqual(in_xml, run_as_xml(atom))
        self.assertLessEqual({"html", "html-title", "split", "noscript", "svg-style"}, run_in_pages(atom))
        self.assertLessEqual({"toggle", "open-tag", "source"}, run_in_pages(json_feed))

    def test_none_runs_in_a_merged_feed(self) -> None:
        for format in ("atom", "rss"):
            self.assertEqual(run_as_xml(merged(format)), set(), format)

    def test_none_runs_in_a_page_that_shows_merged_entries(self) -> None:
        for format in ("atom", "rss", "json"):
            self.assertEqual(run_in_pages(merged(format)), set(), format)


unittest.main(argv=sys.argv[:1])
