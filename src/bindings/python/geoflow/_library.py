"""Finds and loads the C library, and turns its error codes into exceptions."""
import ctypes
import os
import pathlib
import subprocess
import sys
from typing import Any, Iterator

from ._constants import VERSION, Error

WANTED = tuple(int(part) for part in VERSION.split(".")[:2])
FILE_NAME = f"libgeoflow.so.{WANTED[0]}"
REMEDY = ("Build and install it with `./configure --prefix=DIR && make install` in its sources, and set "
          f"GEOFLOW_LIBRARY to DIR or to the path of {FILE_NAME}.")
ERRORS = {each.code: each for each in Error.__subclasses__()}


def folder_from_pkg_config() -> str:
    try:
        return subprocess.run(["pkg-config", "--variable=libdir", "geoflow"], capture_output=True, text=True,
                              stdin=subprocess.DEVNULL).stdout.strip()
    except OSError:
        return ""


def candidates() -> Iterator[str]:
    """The places to look, in order. One that the user names is the only one."""
    if named := os.environ.get("GEOFLOW_LIBRARY"):
        inside = [os.path.join(named, "lib", FILE_NAME), os.path.join(named, FILE_NAME)]
        yield os.path.abspath(next(filter(os.path.exists, inside), inside[0]) if os.path.isdir(named) else named)
        return
    package = pathlib.Path(__file__).resolve().parent
    if package.match("src/bindings/python/geoflow"):
        yield str(package.parents[3] / "lib" / FILE_NAME)
    if folder := folder_from_pkg_config():
        yield os.path.join(folder, FILE_NAME)
    yield FILE_NAME  # the loader's own search
    for prefix in (sys.prefix, os.path.expanduser("~/.local"), "/usr/local"):
        yield os.path.join(prefix, "lib", FILE_NAME)


def load() -> ctypes.CDLL:
    reasons = []
    for path in candidates():
        try:
            return ctypes.CDLL(path)
        except OSError as error:
            reasons.append(f"\n  {error}")
    raise ImportError(f"geoflow needs the C library libgeoflow, which could not be loaded:{''.join(reasons)}\n{REMEDY}")


library = load()


def symbol(name: str) -> Any:
    try:
        return library[name]
    except AttributeError:
        raise ImportError(f"{library._name} is too old for the package geoflow {VERSION}, or is not libgeoflow: it "
                          f"lacks {name}. {REMEDY}") from None


def check_version() -> None:
    major, minor = ctypes.c_int(), ctypes.c_int()
    symbol("GfGetVersion")(ctypes.byref(major), ctypes.byref(minor), None)
    if major.value != WANTED[0] or minor.value < WANTED[1]:
        raise ImportError(f"{library._name} is libgeoflow {major.value}.{minor.value}, and the package geoflow needs "
                          f"{WANTED[0]}.{WANTED[1]} or a later {WANTED[0]}.x. {REMEDY}")


def decode(text: bytes) -> str:
    return text.decode("utf-8", "surrogateescape")


def error_of(code: int) -> Error:
    message = ctypes.c_char_p()
    library.GfGetErrorMessage(ctypes.byref(message))
    return ERRORS.get(code, Error)((message.value or b"").decode("utf-8", "replace"))


def check(code: int) -> None:
    if code:
        raise error_of(code)


check_version()
