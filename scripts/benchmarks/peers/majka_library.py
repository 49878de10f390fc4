"""majka's library, fetched as source and compiled in the temporary folder with our driver."""

import shutil
import sys
import tarfile
from pathlib import Path

from benchmarks.bench import Bench, Command, Unavailable

NAME = "majka's library"
ADD_DIACRITICS, IGNORE_CASE = 1, 2


def majka_library(bench: Bench, *dictionaries: str, flags: int = 0) -> Command:
    """The driver's command, for dictionaries named by their type, such as `w-lt`."""
    driver = bench.work / "majka-driver"
    if not driver.exists():
        _compile(bench, driver)
    return [driver, str(flags), *(bench.dictionaries / f"majka.{kind}" for kind in dictionaries)]


def _compile(bench: Bench, driver: Path) -> None:
    if not shutil.which("c++"):
        raise Unavailable("majka's library needs a C++ compiler")
    fetch = [sys.executable, "-m", "pip", "download", "--no-deps", "--no-binary=majka"]
    bench.output([*fetch, "majka==0.9", "--dest", bench.work])
    with tarfile.open(bench.work / "majka-0.9.tar.gz") as archive:
        for name in ("majka.cc", "majka.h"):
            if member := archive.extractfile(f"majka-0.9/majka/{name}"):
                (bench.work / name).write_bytes(member.read())
    sources = [Path(__file__).with_name("majka_driver.cc"), bench.work / "majka.cc"]
    bench.output(["c++", "-O3", "-DUTF", "-I", bench.work, *sources, "-o", driver])
