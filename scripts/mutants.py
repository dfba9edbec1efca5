"""Weakens each rigorous step in mutants/*.txt, and requires that a test then fails.

All mutants go into one copy of the sources as run-time switches, so one build serves them all.
"""

import argparse
import json
import os
import re
import subprocess
import sys
import time
import zlib
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
LIST = ROOT / "scripts" / "mutants"
# Cargo finds the checkout's .cargo/config.toml from here.
WORK = ROOT / "target" / "mutants"
TREE = WORK / "tree"
COPIED = ["Cargo.toml", "Cargo.lock", "build.rs", "README.md", "src", "tests", "benches", "examples"]
COPIED += ["python/native", "python/command"]
ENTRY = re.compile(r"(?P<name>.+?): (?P<before>.*)«(?P<step>.+)»(?P<after>.*) → (?P<weak>.+)")
SWITCH = """
/// Whether the mutant with this number is switched on.
fn mutant(number: u32) -> bool {
    static ON: std::sync::LazyLock<Option<u32>> =
        std::sync::LazyLock::new(|| std::env::var("MUTANT").ok()?.parse().ok());
    *ON == Some(number)
}
"""


class Failure(Exception):
    """The list, the build or the unchanged tests are at fault."""


@dataclass(frozen=True)
class Mutant:
    """One expression in one file, and its weakened form."""

    name: str
    file: str
    pattern: re.Pattern[str]
    weak: str
    tests: tuple[str, ...]

    def __str__(self) -> str:
        return f"{self.file}: {self.name}"

    @property
    def number(self) -> int:
        """It does not depend on the other mutants, so that rebuilds stay incremental."""
        return zlib.crc32(str(self).encode())


@dataclass(frozen=True)
class Test:
    """One test function."""

    name: str
    program: str

    def passes(self, mutant: Mutant | None, limit: float | None = None) -> bool:
        """Runs it on one thread, and without shrinking a failing case."""
        settings = {
            "MUTANT": str(mutant.number) if mutant else "",
            "RAYON_NUM_THREADS": "1",
            "PROPTEST_MAX_SHRINK_ITERS": "0",
            "RUST_BACKTRACE": "0",
        }
        run = subprocess.run(
            [self.program, "--exact", self.name.removeprefix("library::")],
            cwd=TREE,
            env=os.environ | settings,
            capture_output=True,
            timeout=limit,
            check=False,
        )
        if run.returncode != 0 and mutant is None:
            print(run.stdout.decode(errors="replace"), file=sys.stderr)
        return run.returncode == 0


def loosely(code: str) -> str:
    """A pattern for the code however rustfmt lays it out. `…` stands for any text."""
    tokens = re.findall(r"\w+|\S", code)
    special = {"…": r"(?s:.*?)", ")": r",?\s*\)", "]": r",?\s*\]", "}": r",?\s*\}"}
    return r"\s*".join(special.get(token, re.escape(token)) for token in tokens)


def read_list() -> list[Mutant]:
    """The mutants, in the order of the list."""
    mutants: list[Mutant] = []
    file, tests = "", list[str]()
    lines = [
        (path.name, number, line)
        for path in sorted(LIST.glob("*.txt"))
        for number, line in enumerate(path.read_text(encoding="utf-8").splitlines(), 1)
    ]
    for name, number, line in lines:
        if line.startswith("@ "):
            file, *tests = line.split()[1:]
        elif (entry := ENTRY.fullmatch(line)) and tests and not line.startswith("#"):
            before, step, after = (loosely(entry[part]) for part in ("before", "step", "after"))
            pattern = re.compile(rf"{before}\s*({step})\s*{after}")
            mutants.append(Mutant(entry["name"], file, pattern, entry["weak"], tuple(tests)))
        elif line and not line.startswith("#"):
            raise Failure(f"{name}:{number}: expected `name: before «step» after → weakened`")
    if len({mutant.number for mutant in mutants}) < len(mutants):
        raise Failure("two mutants of one file have the same name; rename one")
    return mutants


def spliced(source: str, mutants: list[Mutant], faults: list[str]) -> str:
    """The source with a switch around each step. Steps may nest."""
    code = source.split("#[cfg(test)]\nmod tests {")[0]
    insertions: list[tuple[int, int, int, str]] = []
    for mutant in mutants:
        matches = list(mutant.pattern.finditer(code))
        if len(matches) != 1:
            faults.append(f"{mutant}: the text occurs {len(matches)} times, and must occur once")
            continue
        start, end = matches[0].span(1)
        start += len(matches[0][1]) - len(matches[0][1].lstrip())
        weak = mutant.weak.replace("$", f"({matches[0][1]})")
        opening = f"(if crate::mutant({mutant.number}) {{ {weak} }} else {{ "
        insertions += [(start, 1, -end, opening), (end, 0, 0, " })")]
    for place, _, _, text in sorted(insertions, reverse=True):
        source = source[:place] + text + source[place:]
    return source


def write_tree(mutants: list[Mutant]) -> None:
    """Brings the mutated copy up to date, and touches only the files that change."""
    faults: list[str] = []
    paths = [path for name in COPIED for path in [ROOT / name, *(ROOT / name).rglob("*")]]
    files = {path.relative_to(ROOT).as_posix(): path.read_bytes() for path in paths if path.is_file()}
    by_file: dict[str, list[Mutant]] = defaultdict(list)
    for mutant in mutants:
        by_file[mutant.file].append(mutant)
    for name, own in by_file.items():
        files[name] = spliced(files.get(name, b"").decode(), own, faults).encode()
    if faults:
        raise Failure("\n".join(faults))
    files["src/lib.rs"] = b"#![allow(warnings)]\n" + files["src/lib.rs"] + SWITCH.encode()
    for path in list(TREE.rglob("*")):
        if path.is_file() and path.relative_to(TREE).as_posix() not in files:
            path.unlink()
    for name, content in files.items():
        path = TREE / name
        if not path.exists() or path.read_bytes() != content:
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)


def build(with_library: bool, with_flint: bool) -> list[Test]:
    """Builds the unit tests, and perhaps tests/library, and lists them."""
    command = ["cargo", "test", "--locked", "--no-run", "--no-default-features", "--lib"]
    command += ["--target-dir", str(WORK / "build"), "--message-format=json-render-diagnostics"]
    command += ["--test", "library"] if with_library else []
    if with_flint:
        command = ["sh", str(ROOT / "scripts" / "with-flint.sh"), *command, "--features", "prebuilt-flint"]
        command += ["--manifest-path", str(TREE / "Cargo.toml")]
    run = subprocess.run(command, cwd=TREE, stdout=subprocess.PIPE, text=True, check=False)
    if run.returncode != 0:
        raise Failure("the mutated copy does not compile")
    tests: list[Test] = []
    for message in map(json.loads, run.stdout.splitlines()):
        if program := message.get("executable"):
            prefix = "library::" if message["target"]["name"] == "library" else ""
            listing = subprocess.check_output([program, "--list"], text=True)
            names = re.findall(r"^(\S+): test$", listing, re.MULTILINE)
            tests += [Test(prefix + name, program) for name in names]
    return tests


def named(mutant: Mutant, tests: list[Test]) -> list[Test]:
    """The tests that are expected to catch the mutant."""
    for part in mutant.tests:
        if not any(part in test.name for test in tests):
            raise Failure(f"{mutant}: no test has `{part}` in its name")
    return [test for test in tests if any(part in test.name for part in mutant.tests)]


def unmutated_seconds(test: Test) -> float:
    """How long the test takes to pass with every switch off."""
    start = time.monotonic()
    if not test.passes(None):
        raise Failure(f"{test.name} fails with no mutant switched on")
    return time.monotonic() - start


def catcher(mutant: Mutant, tests: list[Test], seconds: dict[Test, float]) -> Test | None:
    """The quickest test that fails. One that only hangs does not count."""
    for test in sorted(tests, key=seconds.__getitem__):
        try:
            if not test.passes(mutant, 10 + 10 * seconds[test]):
                return test
        except subprocess.TimeoutExpired:
            print(f"timeout   {mutant}  ({test.name})", flush=True)
    return None


def main() -> int:
    """Returns 0 if every chosen mutant is caught."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("only", nargs="*", help="run the mutants whose `file: name` has such a part")
    parser.add_argument("--check", action="store_true", help="only check that the list still applies")
    arguments = parser.parse_args()
    mutants = read_list()
    write_tree(mutants)
    if arguments.check:
        print(f"all {len(mutants)} mutants apply")
        return 0
    chosen = [m for m in mutants if any(part in str(m) for part in arguments.only or [""])]
    if not chosen:
        raise Failure(f"no mutant has such a name; see {LIST.name}")
    parts = [part for mutant in chosen for part in mutant.tests]
    tests = build(any(p.startswith("library::") for p in parts), any("special::" in p for p in parts))
    expected = {mutant: named(mutant, tests) for mutant in chosen}
    needed = {test for own in expected.values() for test in own}
    seconds = {test: unmutated_seconds(test) for test in tests if test in needed}
    survivors = 0
    for mutant, own in expected.items():
        test = catcher(mutant, own, seconds)
        survivors += test is None
        print(f"caught    {mutant}  ({test.name})" if test else f"SURVIVED  {mutant}", flush=True)
    print(f"{len(chosen) - survivors} of {len(chosen)} mutants were caught")
    return int(survivors > 0)


if __name__ == "__main__":
    try:
        sys.exit(main())
    except Failure as failure:
        sys.exit(f"error: {failure}")
