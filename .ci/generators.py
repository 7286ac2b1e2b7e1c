"""Builds the post that uses everything with real generators, and holds each entry to its snapshot.

Usage: generators.py ATOMGEN TOOLS [KEEP]. TOOLS has the node_modules of VitePress, and the other
generators are on the PATH. With KEEP, the built sites stay in that folder. UPDATE_EXPECT=1 records
the entries, as it does for the corpus.
"""

import difflib
import os
import re
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

SITES = Path(__file__).resolve().parent.parent / "tests/generators"


@dataclass
class Generator:
    name: str
    # It builds the site into the folder `built`.
    command: str
    # The folder whose files it publishes as they are.
    static: str


GENERATORS = [
    Generator("hugo", "hugo --quiet --destination built", "static"),
    Generator("jekyll", "jekyll build --quiet --destination built", "."),
    Generator("mkdocs", "mkdocs build --quiet --site-dir built", "docs"),
    Generator("sphinx", "sphinx-build --quiet . built", "."),
    Generator("vitepress", "node_modules/.bin/vitepress build --outDir built", "public"),
]


def run(command: list[str], folder: Path) -> str:
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    if done.returncode:
        sys.exit(f"{folder.name}: {' '.join(command)} exits {done.returncode}\n{done.stdout}{done.stderr}")
    return done.stdout


def entry_of(generator: Generator, atomgen: Path, tools: Path, scratch: Path) -> str:
    """The body of the one entry. The build is strict, so a `lost-text` warning fails it."""
    site = scratch / generator.name
    shutil.copytree(SITES / generator.name, site, ignore=shutil.ignore_patterns("entry.html"))
    (site / generator.static).mkdir(exist_ok=True)
    shutil.copy(SITES / "chart.svg", site / generator.static)
    if generator.command.startswith("node_modules"):
        (site / "node_modules").symlink_to(tools / "node_modules")
    run(generator.command.split(), site)
    # atomgen would warn of a symlink that leads out of the site.
    (site / "node_modules").unlink(missing_ok=True)
    run([str(atomgen), "build", "--built", "built", "--no-lock", "--strict"], site)
    feed = (site / "built/feed.atom").read_text(encoding="utf-8")
    (body,) = re.findall(r"<content [^>]*><div [^>]*>(.*?)</div></content>", feed, re.DOTALL)
    return "".join(f"{line}\n" for line in body.splitlines() if line.strip())


def is_as_recorded(generator: Generator, entry: str) -> bool:
    snapshot = SITES / generator.name / "entry.html"
    if os.environ.get("UPDATE_EXPECT"):
        snapshot.write_text(entry, encoding="utf-8")
    recorded = snapshot.read_text(encoding="utf-8")
    print(f"{generator.name}: {'ok' if entry == recorded else 'the entry has changed'}")
    sys.stdout.writelines(difflib.unified_diff(recorded.splitlines(True), entry.splitlines(True)))
    return entry == recorded


def main(atomgen: Path, tools: Path, keep: Path | None = None) -> bool:
    with tempfile.TemporaryDirectory() as scratch:
        entries = [entry_of(generator, atomgen, tools, keep or Path(scratch)) for generator in GENERATORS]
    changed = [one for one, entry in zip(GENERATORS, entries, strict=True) if not is_as_recorded(one, entry)]
    return not changed


if __name__ == "__main__":
    sys.exit(not main(*(Path(argument).resolve() for argument in sys.argv[1:])))
