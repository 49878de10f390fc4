"""Compiles every .pyx module, and ships data/ inside the package."""

import os
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, find_packages, setup

# Pools hand out one memory as several types, hence no strict aliasing.
FLAGS = ["-O3", "-g0", "-fno-strict-aliasing", "-Wno-sign-compare", "-Wno-unused-function"]
DIRECTIVES = {
    "language_level": 3,
    "boundscheck": False,
    "wraparound": False,
    "cdivision": True,
    "auto_pickle": False,
    "binding": False,
}

extensions = [
    Extension(".".join(path.with_suffix("").parts), [str(path)], extra_compile_args=FLAGS)
    for path in sorted(Path("morphcli").rglob("*.pyx"))
]

setup(
    packages=[*find_packages(include=["morphcli*"]), "morphcli.data"],
    package_dir={"morphcli": "morphcli", "morphcli.data": "data"},
    package_data={"": ["py.typed", "*.pyi"], "morphcli.data": ["**/*"]},
    include_package_data=False,
    ext_modules=cythonize(
        extensions, build_dir="build", compiler_directives=DIRECTIVES, quiet=True
    ),
    options={"build_ext": {"parallel": str(os.cpu_count() or 1)}},
)
