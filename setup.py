"""Compiles every .pyx module, and ships data/ inside the package."""

import os
import re
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, find_packages, setup
from setuptools.command.build import build
from setuptools.command.build_ext import build_ext

CORES = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
# Pools hand out one memory as several types, hence no strict aliasing.
FLAGS = ["-fno-strict-aliasing", "-Wno-sign-compare", "-Wno-unused-function"]
DEFAULT_FLAGS = ["-O3", "-g0"]
DIRECTIVES = {
    "language_level": 3,
    "boundscheck": False,
    "wraparound": False,
    "cdivision": True,
    "auto_pickle": False,
    "binding": False,
}


class BuildExtensions(build_ext):
    """Runs Cython only when modules are wanted: not for metadata or an sdist."""

    def run(self) -> None:
        if self.editable_mode:
            # In the temporary folder that it is given, each installation would compile all anew.
            defaults = build(self.distribution)
            defaults.finalize_options()
            self.build_lib = defaults.build_platlib
        translated = cythonize(
            self.extensions,
            build_dir="build",
            compiler_directives=DIRECTIVES,
            nthreads=CORES,
            quiet=True,
        )
        by_name = {extension.name: extension for extension in translated}
        for extension in self.extensions:
            extension.sources = by_name[extension.name].sources
        self.parallel = self.parallel or CORES
        super().run()


def extensions() -> list[Extension]:
    """The largest first, so that no core is left waiting at the end."""
    paths = sorted(Path("morphcli").rglob("*.pyx"), key=lambda path: (-path.stat().st_size, path))
    chosen = re.findall(r"(?<!\S)-[Og]", os.environ.get("CFLAGS", ""))
    flags = FLAGS + [flag for flag in DEFAULT_FLAGS if flag[:2] not in chosen]
    return [
        Extension(".".join(path.with_suffix("").parts), [str(path)], extra_compile_args=flags)
        for path in paths
    ]


# Cython's worker processes may import this file.
if __name__ == "__main__":
    setup(
        packages=[*find_packages(include=["morphcli*"]), "morphcli.data"],
        package_dir={"morphcli": "morphcli", "morphcli.data": "data"},
        package_data={"": ["py.typed", "*.pyi"], "morphcli.data": ["**/*"]},
        include_package_data=False,
        ext_modules=extensions(),
        cmdclass={"build_ext": BuildExtensions},
    )
