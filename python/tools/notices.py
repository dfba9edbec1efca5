"""Writes the licences of the Rust crates in the extension to python/licences/CRATES.txt."""

import json
import re
import subprocess
from collections import defaultdict
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
_NOTICE = re.compile("licen[cs]e|copying|copyright|notice", re.IGNORECASE)


def _cargo(arguments: str) -> str:
    command = ["cargo", *arguments.split()]
    return subprocess.run(
        command, cwd=ROOT, check=True, stdout=subprocess.PIPE, encoding="utf-8"
    ).stdout


def write() -> None:
    """Lists the crates of the full build. Each text is given once, with all the crates under it."""
    tree = _cargo(
        "tree --locked -p certsinc-python -F special -e normal,no-proc-macro --prefix none"
    )
    linked = {tuple(line.split()[:2]) for line in tree.splitlines()}
    packages = json.loads(_cargo("metadata --locked --all-features --format-version 1"))["packages"]
    lines, users = [], defaultdict(list)
    for package in packages:
        if package["source"] and (package["name"], f"v{package['version']}") in linked:
            lines.append(f"{package['name']} {package['version']}: {package['license']}")
            for path in sorted(Path(package["manifest_path"]).parent.iterdir()):
                # The GNU licences have files of their own.
                if path.is_file() and _NOTICE.match(path.name) and "GPL" not in path.name:
                    users[path.read_text("utf-8", "replace").strip()].append(package["name"])
    texts = [f"\n===== {', '.join(names)}\n\n{text}" for text, names in users.items()]
    (ROOT / "python/licences/CRATES.txt").write_text("\n".join(lines + texts) + "\n", "utf-8")


if __name__ == "__main__":
    write()
