"""Writes the Python package's classes and constants.

Each C function becomes a typed method with its docstring, and a list of its parameters for _calls.py to act on.
"""
import functools
import keyword
import os
import re
import textwrap
from typing import Optional

import conventions
from headers import OUTPUTS, Api, Enum, Function, Parameter, Role, Unbindable, counted_by, fits, words_of

WIDTH = 120
NOTICE = '"""Written by src/bindings/generate.py from the C headers. Do not edit; run `make bindings`."""\n'
BY_HAND = ("GfFinalize", "GfGetErrorMessage", "GfSetErrorMessage")  # exceptions and the exit take their place
PRIVATE = "GfArray"  # _fields.py lends its values as NumPy arrays
BUILTIN_ERRORS = {"ARGUMENT": "ValueError", "FILE": "OSError"}
SCALARS = {"int": "int", "int64_t": "int", "double": "float", "bool": "bool", "complex": "complex"}
IMPORTS = """from __future__ import annotations

from typing import Callable, Optional, Sequence, Union, cast

from numpy.typing import ArrayLike

from . import _arguments as arg
from . import _constants as c
from . import _sizes
from ._arguments import Complexes, Path, Reals
from ._batches import BatchGetter
from ._callbacks import Callback, PointFunction, Signature
from ._calls import Function
from ._fields import FieldValues
from ._handles import Handle
from ._mpi import Communicator
"""


def safe(name: str) -> str:
    return name + "_" if keyword.iskeyword(name) else name


def bare(name: str) -> str:
    return name.removeprefix("Gf")


def filled(head: str, items: list[str], tail: str, indent: int) -> str:
    """`head(items)tail` on one line, or with the items on as few further lines as hold them."""
    margin = " " * indent
    if len(line := f"{margin}{head}{', '.join(items)}{tail}") <= WIDTH:
        return line + "\n"
    inner = margin + " " * (8 if head.startswith("def ") else 4)
    lines = [inner + items[0] + ","]
    for item in items[1:]:
        if len(lines[-1]) + len(item) + 2 > WIDTH:
            lines.append(inner[1:])
        lines[-1] += f" {item},"
    return "\n".join([margin + head, *lines, margin + tail]) + "\n"


def member_names(enum: Enum) -> dict[str, str]:
    """The members' names without the words that they all begin with."""
    shared = os.path.commonprefix([name.rpartition("_")[0] + "_" for name, _, _ in enum.members])
    return {name: name[shared.rindex("_") + 1:] for name, _, _ in enum.members}


def error_class(name: str) -> str:
    return name.removeprefix("GF_ERROR_").title().replace("_", "") + "Error"


def is_bound(api: Api, function: Function) -> bool:
    frees_user_data = any(not api.callbacks[each.type].can_fail for each in function.having(Role.CALLBACK))
    is_variant = function.name.endswith("Fortran")
    return not (frees_user_data or is_variant or function.name.endswith("Destroy") or function.name in BY_HAND)


class Method:
    """Where a C function goes: its class, its name there, and how it is called."""

    def __init__(self, api: Api, function: Function) -> None:
        words, parameters = words_of(function.name), function.parameters
        self.owner: Optional[str] = "Gf" + words[0] if "Gf" + words[0] in api.handles else None
        words = words[1:] if self.owner else words
        if not self.owner:
            self.kind = "function"
        elif (parameters[0].type, parameters[0].role) == (self.owner, Role.HANDLE):
            self.kind = "method"
        elif (parameters[-1].type, parameters[-1].role) == (self.owner, Role.HANDLE_OUT):
            self.kind = "constructor" if words == ["Create"] else "staticmethod"
            words = [word for word in words if word != "Create"]
        else:
            self.kind = "staticmethod"
        self.name = "__init__" if self.kind == "constructor" else safe("_".join(words).lower())
        if self.owner != PRIVATE and any(each.type == PRIVATE for each in parameters):
            self.name = "_" + self.name

    def __str__(self) -> str:
        owner = bare(self.owner or "")
        return owner if self.kind == "constructor" else f"{owner}.{self.name}".removeprefix(".")


@functools.cache
def python_names(api: Api) -> dict[str, str]:
    names = {name: str(Method(api, each)) for name, each in api.functions.items() if is_bound(api, each)}
    names.update({name: bare(name) for name in [*api.handles, *api.enums] if name})
    for enum in api.enums.values():
        names.update({name: f'"{short.lower()}"' if enum.name else error_class(name)
                      for name, short in member_names(enum).items()})
    return {**names, "NULL": "None"}


def in_python_terms(api: Api, text: str) -> str:
    return re.sub(r"#?\b(Gf\w+|GF_\w+|NULL)", lambda match: python_names(api).get(match[1], match[1]), text)


def docstring(text: str, indent: int) -> str:
    """Prose is filled anew, as the names in it have changed. Tables and formulas keep their lines."""
    margin, paragraphs = " " * indent, []
    for paragraph in re.split(r"\n\n+", '"""' + text.replace("\\", "\\\\").replace('"""', "'''")):
        pieces = paragraph.split("\n") if re.search(r"^(\||- |  )", paragraph, re.M) else [paragraph]
        paragraphs.append("\n".join(textwrap.fill(piece, WIDTH - 3, initial_indent=margin, subsequent_indent=margin,
                                                  break_on_hyphens=False) for piece in pieces))
    whole = "\n\n".join(paragraphs)
    return whole + (f"\n{margin}" if "\n" in whole or whole.endswith('"') else "") + '"""\n'


def returned(api: Api, function: Function) -> str:
    types = [annotation(api, each) for each in function.having(*OUTPUTS)]
    return "None" if not types else types[0] if len(types) == 1 else f"tuple[{', '.join(types)}]"


def annotation(api: Api, parameter: Parameter) -> str:
    role, name = parameter.role, bare(parameter.type)
    if role in (Role.NUMBER, Role.NUMBER_OUT):
        return SCALARS.get(parameter.type, f"Union[c.{name}, str]" if role is Role.NUMBER else f"c.{name}")
    if role in (Role.ARRAY_OUT, Role.ARRAY_LENT, Role.ARRAY_KEPT):
        return "Reals" if parameter.type != "complex" else "Complexes" if parameter.extents else "complex"
    if role is Role.TEXT and parameter.name == "path":
        return "Path"
    return {Role.TEXT: "str", Role.TEXT_OUT: "str", Role.ARRAY: "ArrayLike", Role.HANDLES: f"Sequence[{name}]",
            Role.TEXTS: "Sequence[Optional[str]]" if parameter.is_nullable else "Sequence[str]",
            Role.COMM: "Communicator", Role.COMM_OUT: "Communicator"}.get(role, name)


def inputs_of(function: Function) -> list[Parameter]:
    return [each for each in function.parameters
            if each.role not in (*OUTPUTS, Role.COUNT, Role.COUNT_OUT, Role.USER)]


def signature(api: Api, function: Function, method: Method) -> list[str]:
    """What may be None goes last, and by keyword unless it was last already."""
    inputs = inputs_of(function)[method.kind == "method":]
    optional = [each for each in inputs if each.is_nullable or each.type == "MPI_Comm"]
    contexts = [each for each in inputs if each.type == "GfContext"]  # None is that of all ranks
    required = [each for each in inputs if each not in optional + contexts]
    items = [f"{safe(each.name)}: {annotation(api, each)}" for each in required]
    for index in reversed(range(len(required))):
        defaults = [value for *rule, value in conventions.DEFAULTS if fits(function.name, required[index].name, *rule)]
        if not defaults:
            break
        items[index] += f" = {defaults[0]}"
    has_moved = required + optional != [each for each in inputs if each not in contexts]
    positional = len(required) if has_moved else len(required + optional)
    items += [f"{safe(each.name)}: Optional[{annotation(api, each)}] = None" for each in optional + contexts]
    items[positional:positional] = ["*"] * (positional < len(items))
    return ["self"] * (method.kind in ("method", "constructor")) + items


def definition(api: Api, function: Function, method: Method) -> str:
    indent, result = 4 * bool(method.owner), returned(api, function)
    values = [safe(each.name) for each in inputs_of(function)]
    values[:method.kind == "method"] = ["self"] * (method.kind == "method")
    if method.kind == "constructor":
        result, body = "None", filled(f"_{function.name}.construct(", ["self", *values], ")", indent + 4)
    elif result == "None":
        body = filled(f"_{function.name}(", values, ")", indent + 4)
    else:
        body = filled(f"return cast({result}, _{function.name}(", values, "))", indent + 4)
    paragraphs = [function.comment]
    introduction = api.introductions[function.name]
    if method.owner == "GfOperator" and method.kind == "staticmethod" and not introduction.startswith("Gf"):
        paragraphs.append(introduction)  # a model's header lists its settings
    for callback in function.having(Role.CALLBACK):
        paragraphs.append(f"`{callback.name}`: {call_text(api.callbacks[callback.type])}")
    if len(function.having(*OUTPUTS)) > 1:
        paragraphs.append(f"Returns ({', '.join(each.name for each in function.having(*OUTPUTS))}).")
    text = in_python_terms(api, "\n\n".join(paragraphs)) + f"\n\nIn C: {function.name}."
    return ("    @staticmethod\n" * (method.kind == "staticmethod")
            + filled(f"def {method.name}(", signature(api, function, method), f") -> {result}:", indent)
            + docstring(text, indent + 4) + body)


def callback_inputs(callback: Function) -> list[Parameter]:
    return [each for each in inputs_of(callback) if each.name != "count"]  # the arrays of a batch tell its count


def call_text(callback: Function) -> str:
    if callback.name == "GfPointFunction":
        return "a function of arrays of the coordinates, as `lambda x, z: x * z`; see `PointFunction`."
    outputs = " and ".join(f"`{each.name}`" for each in callback.having(*OUTPUTS))
    return (f"called with ({', '.join(each.name for each in callback_inputs(callback))})"
            + f", and returns {outputs}" * bool(outputs) + ".")


def callable_alias(api: Api, callback: Function) -> str:
    inputs = ["Reals" if each.role is Role.ARRAY else annotation(api, each) for each in callback_inputs(callback)]
    result = {"None": "object", "Reals": "ArrayLike"}.get(returned(api, callback), returned(api, callback))
    return f"{bare(callback.name)} = Callable[[{', '.join(inputs)}], {result}]\n"


def extent_code(extent: str) -> str:
    if extent.isdigit():
        return extent
    if count := counted_by(extent):
        return f'arg.Count("{count[0]}"' + f", {count[1]}" * bool(count[1]) + ")"
    code = re.sub(r"\b[a-z_]+\b(\()?", lambda match: ("_sizes." if match[1] else "a.") + match[0], extent)
    return "lambda a: " + code


def parameter_code(api: Api, function: Function, parameter: Parameter, indent: int) -> str:
    role, items = parameter.role, [f'"{parameter.name}"']
    if parameter.type in SCALARS:
        items.append(f'"{parameter.type}"')
    elif parameter.type in api.enums:
        items.append(f"c.{bare(parameter.type)}")
    elif parameter.type in api.handles:
        items.append(bare(parameter.type))
    elif role is Role.CALLBACK:
        items.append("_" + parameter.type)
    items += [extent_code(each) for each in parameter.extents]
    items += ["is_nullable=True"] * parameter.is_nullable
    items += ["is_lent=True"] * (role is Role.HANDLE_OUT and function.lends)
    items += ["is_written=True"] * (role in (Role.ARRAY_LENT, Role.ARRAY_KEPT) and not parameter.is_const)
    kind = {Role.COUNT: "Extent", Role.COUNT_OUT: "ExtentOut"}.get(role, role.name.title().replace("_", ""))
    return filled(("" if role is Role.CALLBACK else "arg.") + kind + "(", items, "),", indent)


def declaration(api: Api, function: Function, kind: str) -> str:
    symbol = function.name + "Fortran" * bool(function.having(Role.COMM))  # its integer is alike in every MPI
    if kind == "Function" and symbol not in api.functions:
        raise Unbindable(f"{function.name}: it takes a communicator, and so needs a variant {symbol}")
    lines = "".join(parameter_code(api, function, each, 4) for each in function.parameters)
    is_local = kind == "Function" and re.search(r"\bLocal\b", function.comment)
    kind = "BatchGetter" if kind == "Function" and function.name.startswith("GfBatch") else kind
    return f'_{function.name} = {kind}(\n    "{symbol}",\n{lines}' + "    is_local=True,\n" * bool(is_local) + ")\n"


def class_text(api: Api, handle: str, functions: list[Function]) -> str:
    own = [each for each in api.introductions.values() if re.match(rf"{handle}:", each)]
    text = own[0].partition(": ")[2] if own else api.handles[handle]
    text = in_python_terms(api, text[0].upper() + text[1:])
    methods = [(each, Method(api, each)) for each in functions]
    names = [method.name for _, method in methods if method.owner == handle]
    if len(set(names)) < len(names):
        raise Unbindable(f"two functions of {handle} would both be called {max(names, key=names.count)} in Python")
    return "\n".join([f"class {bare(handle)}({'FieldValues' if handle == 'GfField' else 'Handle'}):\n"
                      + docstring(text, 4),
                      *(definition(api, *each) for each in methods if each[1].owner == handle)])


def exports(names: list[str]) -> str:
    return filled("__all__ = [", [f'"{name}"' for name in sorted(names)], "]", 0)


def classes(api: Api) -> str:
    functions = [each for each in api.functions.values() if is_bound(api, each)]
    callbacks = [each for each in api.callbacks.values() if each.can_fail]
    plain = [each for each in functions if not Method(api, each).owner]
    names = [bare(each) for each in api.handles if each != PRIVATE] + [Method(api, each).name for each in plain]
    return "\n\n".join([
        NOTICE + IMPORTS + "\n" + exports(names),
        *(class_text(api, handle, functions) for handle in api.handles),
        *(definition(api, each, Method(api, each)) for each in plain),
        "".join(callable_alias(api, each) for each in callbacks if each.name != "GfPointFunction") + "\n"
        + "".join(declaration(api, each, "Signature") for each in callbacks) + "\n"
        + "".join(declaration(api, each, "Function") for each in functions)])


def enum_text(api: Api, enum: Enum) -> str:
    names = member_names(enum)
    meanings = "\n\n".join(f"{names[name]}: {comment}" for name, _, comment in enum.members)
    return (f"class {bare(enum.name)}(enum.IntEnum):\n"
            + docstring(in_python_terms(api, f"{enum.comment}\n\n{meanings}"), 4)
            + "".join(f"    {names[name]} = {value}\n" for name, value, _ in enum.members))


def error_text(name: str, value: int, comment: str) -> str:
    bases = ["Error", *(base for word, base in BUILTIN_ERRORS.items() if name.endswith(word))]
    return (f"class {error_class(name)}({', '.join(bases)}):\n" + docstring(comment[0].upper() + comment[1:] + ".", 4)
            + f"    code = {value}\n")


def constants(api: Api) -> str:
    enums = [each for each in api.enums.values() if each.name]
    errors = [each for each in api.enums[""].members if each[1]]
    names = ["Error", *(bare(each.name) for each in enums), *(error_class(each[0]) for each in errors)]
    version = ".".join(str(api.version[f"GF_VERSION_{part}"]) for part in ("MAJOR", "MINOR", "PATCH"))
    return "\n\n".join([
        f'{NOTICE}import enum\n\nVERSION = "{version}"\n\n{exports(names)}',
        'class Error(Exception):\n    """An error of the library. `code` is its class in C."""\n    code = -1\n',
        *(error_text(*each) for each in errors),
        *(enum_text(api, each) for each in enums)])
