"""The linters and the test suites, and one count over them all."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from pathlib import Path
from xml.etree import ElementTree

import display
import package
import platforms
import tools
import windows_python
from blender import EXTRA_MODULES, Blender
from cross import WINDOWS
from project import BENCHMARKS, BUILD, ROOT, SOLUTION, SOURCES, TaskError, say, succeeds

RESULTS = BUILD / "results"
LAUNCHER = ROOT / "tests" / "run_in_blender.py"


@dataclass
class Tally:
    passed: int = 0
    failed: int = 0
    skipped: int = 0
    failed_steps: list[str] = field(default_factory=list)

    def add(self, step: str, ok: bool, passed: int = 0, failed: int = 0, skipped: int = 0) -> None:
        self.passed += passed
        self.skipped += skipped
        if failed or not ok:
            # A linter's finding or a crash is in no report, and must not read as "0 failed".
            self.failed += max(failed, 1)
            self.failed_steps.append(step)

    def __str__(self) -> str:
        return f"{self.passed} passed, {self.failed} failed" + (f", {self.skipped} skipped" if self.skipped else "")


def lint_python(tally: Tally, arguments: list[str]) -> None:
    python = tools.lint_python()
    tasks = Path(__file__).parent
    say("flake8")
    tally.add("flake8", succeeds(python, "-m", "flake8", "addon", "tests", tasks))
    say("mypy")
    tally.add("mypy", succeeds(python, "-m", "mypy", SOURCES, tasks, LAUNCHER, BENCHMARKS))


def lint_csharp(tally: Tally, arguments: list[str]) -> None:
    dotnet = tools.dotnet()
    say("C# analyzers")
    tally.add("C# analyzers", succeeds(dotnet, "build", SOLUTION, "--configuration", "Release", "--verbosity", "quiet"))
    say("dotnet format")
    tally.add("dotnet format", succeeds(dotnet, "format", SOLUTION, "--verify-no-changes", "--no-restore"))


def test_native(tally: Tally, arguments: list[str]) -> None:
    say("xunit")
    report = _fresh_report("xunit.trx")
    logger = ["--logger", f"trx;LogFileName={report}"]
    ok = succeeds(tools.dotnet(), "test", "tests/Penner.Tests", "--configuration", "Release", *logger, *arguments)
    counts = _read_counts(report, "Counters")
    total, executed, passed = (int(counts.get(name, 0)) for name in ("total", "executed", "passed"))
    tally.add("xunit", ok and total > 0, passed, executed - passed, total - executed)


def test_in_blender(tally: Tally, arguments: list[str]) -> None:
    archive = package.build()
    blender = Blender("numpy", "pytest")
    say(f"pytest in {blender.executable}")
    report = _fresh_report("pytest.xml")
    if tools.HAS_APT:
        tools.apt_install("parallel")
    with display.virtual():
        status = blender.run("--python", LAUNCHER, "--", archive, EXTRA_MODULES, f"--junitxml={report}", *arguments)
    if not report.exists():
        say(f"Blender ended with status {status.returncode} before the tests did")
    _add_pytest(tally, status.returncode == 0, report)


def test_platforms(tally: Tally, arguments: list[str]) -> None:
    report = _fresh_report("platforms.xml")
    with platforms.prepared() as environment:
        tools.apt_install("python3-numpy", "python3-pytest")
        say("pytest on each platform's library")
        # Only the older form of report keeps the differences that the tests record.
        options = [str(platforms.TESTS), f"--junitxml={report}", "-o", "junit_family=xunit1"]
        ok = succeeds(tools.DEBIAN_PYTHON, "-B", "-m", "pytest", *options, *arguments, env=environment)
        _add_pytest(tally, ok, report)
        if not arguments:
            _test_engine_on_windows(tally, environment)


def _test_engine_on_windows(tally: Tally, environment: dict[str, str]) -> None:
    if not windows_python.install():
        say("Skipped: tests/engine in a Python for Windows, which takes micromamba")
        tally.skipped += 1
        return
    say("pytest on the engine, in a Python for Windows")
    report = _fresh_report("windows_engine.xml")
    options = ["-m", "pytest", "tests/engine", f"--junitxml=Z:{report}"]
    _add_pytest(tally, windows_python.run(options, platforms.unpacked(WINDOWS), environment), report)


Check = Callable[[Tally, list[str]], None]
PARTS: dict[str, list[Check]] = {
    "all": [lint_python, lint_csharp, test_native, test_in_blender],
    "lint": [lint_python, lint_csharp],
    "lint-python": [lint_python],
    "native": [test_native],
    "blender": [test_in_blender],
    "platforms": [test_platforms],
}


def run(checks: Iterable[Check], arguments: list[str]) -> int:
    """Runs every check, even after one has failed, and returns the exit status."""
    tally = Tally()
    for check in checks:
        try:
            check(tally, arguments)
        except TaskError as error:
            print(f"error: {error}", flush=True)
            tally.add(check.__name__.replace("_", " "), ok=False)
    if tally.failed_steps:
        say(f"Failed: {', '.join(tally.failed_steps)}")
    print(tally)
    return 1 if tally.failed else 0


def _add_pytest(tally: Tally, ok: bool, report: Path) -> None:
    counts = _read_counts(report, "testsuite")
    total, failures, errors, skipped = (int(counts.get(name, 0)) for name in ("tests", "failures", "errors", "skipped"))
    failed = failures + errors
    tally.add("pytest", ok and total > 0, total - failed - skipped, failed, skipped)


def _fresh_report(name: str) -> Path:
    RESULTS.mkdir(parents=True, exist_ok=True)
    report = RESULTS / name
    report.unlink(missing_ok=True)
    return report


def _read_counts(report: Path, tag: str) -> dict[str, str]:
    """The attributes of a report's summary element. There are none if the runner died."""
    try:
        summary = ElementTree.parse(report).find(f".//{{*}}{tag}")
    except (OSError, ElementTree.ParseError):
        return {}
    return {} if summary is None else summary.attrib
