"""Writes the bindings from the public headers, or with --check fails if those on disk differ.

usage: generate.py [--check] [FOLDER_OF_HEADERS]
"""
import pathlib
import sys

import headers
import write_fortran
import write_python

HERE = pathlib.Path(__file__).resolve().parent


def generate(folder: pathlib.Path) -> dict[str, str]:
    api = headers.read_api(folder)
    return {
        "fortran/geoflow.f90": write_fortran.module(api, (HERE / "fortran/template.f90").read_text(encoding="utf-8")),
        "python/geoflow/_constants.py": write_python.constants(api),
        "python/geoflow/_api.py": write_python.classes(api),
    }


def main() -> None:
    folders = [pathlib.Path(each) for each in sys.argv[1:] if each != "--check"]
    try:
        texts = generate(folders[0] if folders else HERE.parent.parent / "include/geoflow")
    except headers.Unbindable as error:
        sys.exit(f"error: cannot bind the headers: {error}")
    stale = [name for name, text in texts.items()
             if not (HERE / name).exists() or (HERE / name).read_text(encoding="utf-8") != text]
    if stale and "--check" in sys.argv:
        sys.exit(f"error: src/bindings/{stale[0]} is behind the headers; run `make bindings`")
    for name in stale:
        (HERE / name).write_text(texts[name], encoding="utf-8")


if __name__ == "__main__":
    main()
