"""Reads the public headers, and tells the role of each parameter from its type, its name and conventions.py."""
import ast
import dataclasses
import enum
import fnmatch
import pathlib
import re
import textwrap
from typing import Iterator, Optional

import conventions

NUMBERS = ("int", "int64_t", "double")
STARTER = "GfInitialize"  # its argc and argv are bound by hand


class Unbindable(Exception):
    """A declaration that follows no convention."""


class Role(enum.Enum):
    NUMBER = enum.auto()  # also a truth value or an enum
    NUMBER_OUT = enum.auto()
    COUNT = enum.auto()  # an extent of an input array
    COUNT_OUT = enum.auto()  # an extent of an output array
    TEXT = enum.auto()
    TEXTS = enum.auto()
    TEXT_OUT = enum.auto()
    HANDLE = enum.auto()
    HANDLES = enum.auto()
    HANDLE_OUT = enum.auto()
    HANDLE_RETURNED = enum.auto()  # given back to the library, which clears it
    ARRAY = enum.auto()
    ARRAY_OUT = enum.auto()
    ARRAY_KEPT = enum.auto()
    ARRAY_LENT = enum.auto()
    CALLBACK = enum.auto()
    USER = enum.auto()
    COMM = enum.auto()
    COMM_OUT = enum.auto()


INPUT_ARRAYS = (Role.ARRAY, Role.ARRAY_KEPT, Role.TEXTS, Role.HANDLES)
OUTPUT_ARRAYS = (Role.ARRAY_OUT, Role.ARRAY_LENT)
OUTPUTS = (Role.NUMBER_OUT, Role.TEXT_OUT, Role.HANDLE_OUT, Role.COMM_OUT, *OUTPUT_ARRAYS)


@dataclasses.dataclass
class Parameter:
    name: str
    type: str  # C's without stars, or "bool" or "complex"
    role: Role
    is_const: bool = False
    is_nullable: bool = False
    extents: list[str] = dataclasses.field(default_factory=list)


@dataclasses.dataclass
class Function:
    """A public function, or a type of callback."""
    name: str
    comment: str
    parameters: list[Parameter]
    can_fail: bool = True

    def having(self, *roles: Role) -> list[Parameter]:
        return [each for each in self.parameters if each.role in roles]

    @property
    def lends(self) -> bool:
        return "Get" in words_of(self.name)


@dataclasses.dataclass
class Enum:
    name: str  # empty for the classes of error
    comment: str
    members: list[tuple[str, int, str]]  # name, value and comment


@dataclasses.dataclass(eq=False)
class Api:
    version: dict[str, int] = dataclasses.field(default_factory=dict)
    handles: dict[str, str] = dataclasses.field(default_factory=dict)  # and their comments
    enums: dict[str, Enum] = dataclasses.field(default_factory=dict)
    callbacks: dict[str, Function] = dataclasses.field(default_factory=dict)
    functions: dict[str, Function] = dataclasses.field(default_factory=dict)
    introductions: dict[str, str] = dataclasses.field(default_factory=dict)  # of each function's header


def words_of(name: str) -> list[str]:
    return re.findall(r"[A-Z][a-z0-9]+|[A-Z]+(?![a-z])", name.removeprefix("Gf"))


def fits(function: str, parameter: str, patterns: str, names: str) -> bool:
    return parameter in names.split() and any(fnmatch.fnmatchcase(function, each) for each in patterns.split())


def counted_by(extent: str) -> Optional[tuple[str, int]]:
    """The name and the number of an extent of the form `name` or `name + number`."""
    match = re.fullmatch(r"([a-z_]+)(?: \+ (\d+))?", extent)
    return (match[1], int(match[2] or 0)) if match else None


def clean(comment: str) -> str:
    first, _, rest = comment.strip().removeprefix("@file").partition("\n")
    return (first.strip() + "\n" + textwrap.dedent(rest)).strip()


def declarations_of(text: str) -> Iterator[tuple[str, str]]:
    """Each declaration with its comment, which stands before it or, marked with `<`, behind it."""
    text = re.sub(r"/\*\* @cond \*/.*?/\*\* @endcond \*/|/\*\* @(file|name|\}).*?\*/", "", text, flags=re.S)
    text = re.sub(r"^#[a-z].*|/\*(?!\*)[\s\S]*?\*/", "", text, flags=re.M)
    pattern = re.compile(r"\s*(?:/\*\*(?!<)(.*?)\*/)?\s*((?:[^;{]|\{.*?\n\})+);(?: */\*\*<(.*?)\*/)?", re.S)
    start = 0
    while text[start:].strip():
        match = pattern.match(text, start)
        if not match:
            raise Unbindable(f"cannot read the declaration that begins with {text[start:].strip()[:60]!r}")
        yield match[2].strip(), clean(match[1] or match[3] or "")
        start = match.end()


def read_enum(name: str, comment: str, body: str) -> Enum:
    pattern = r"(?:/\*\*(?!<)(.*?)\*/\s*)?(GF_\w+) =\s*(\d+),?(?:\s*/\*\*<(.*?)\*/)?"
    if re.sub(pattern, "", body, flags=re.S).strip():
        raise Unbindable(f"{name}: each member of an enum needs the form GF_NAME = number")
    return Enum(name, comment, [(member, int(value), " ".join((before or behind).split()))
                                for before, member, value, behind in re.findall(pattern, body, re.S)])


def role_of(api: Api, function: str, base: str, is_const: bool, stars: int, is_array: bool) -> Optional[Role]:
    form = "*" * stars + "[]" * is_array
    if base in api.handles:
        is_returned = function.endswith("Destroy") or (base == "GfArray" and "Restore" in function)
        return {"": Role.HANDLE, "[]": Role.HANDLES if is_const else None,
                "*": Role.HANDLE_RETURNED if is_returned else Role.HANDLE_OUT}.get(form)
    if base == "char" and is_const:
        return {"*": Role.TEXT, "*[]": Role.TEXTS, "**": Role.TEXT_OUT}.get(form)
    if base == "double" and form in ("[]", "**"):
        return Role.ARRAY_LENT if stars else Role.ARRAY if is_const else Role.ARRAY_OUT
    if base == "int64_t" and form == "[]" and is_const:
        return Role.ARRAY
    if (base in NUMBERS or base in api.enums) and not is_const:
        return {"": Role.NUMBER, "*": Role.NUMBER_OUT}.get(form)
    if base in api.callbacks and not form:
        return Role.CALLBACK
    return {("void", "*"): Role.USER, ("MPI_Comm", ""): Role.COMM, ("MPI_Fint", ""): Role.COMM,
            ("MPI_Comm", "*"): Role.COMM_OUT}.get((base, form))


def read_parameter(api: Api, function: str, text: str) -> Parameter:
    match = re.fullmatch(r"(const )?(\w+) (\**)(?:const )?(\w+)(?:\[(\d*)\])?", text)
    role = match and role_of(api, function, match[2], bool(match[1]), len(match[3]), match[5] is not None)
    if not match or not role:
        raise Unbindable(f"{function}: there is no rule for a parameter like `{text}`")
    is_truth = match[2] == "int" and re.fullmatch(r"(is|has)_\w+|holds", match[4])
    return Parameter(match[4], "bool" if is_truth else match[2], role, bool(match[1]),
                     extents=[match[5]] if match[5] else [])


def find_extents(function: Function, parameter: Parameter, known: set[str]) -> None:
    for patterns, names, rule in conventions.EXTENTS:
        mark, _, rest = rule.partition(" ") if rule.startswith(("complex", "kept")) else ("", "", rule)
        if not fits(function.name, parameter.name, patterns, names):
            continue
        if not set(re.findall(r"\b[a-z_]+\b(?!\()", rest)) <= known or (parameter.extents and mark != "complex"):
            continue
        extents = ast.parse(f"[{rest}]", mode="eval").body
        assert isinstance(extents, ast.List)
        parameter.extents = [ast.unparse(each) for each in extents.elts]
        parameter.type = "complex" if mark == "complex" else parameter.type
        parameter.role = Role.ARRAY_KEPT if mark == "kept" else parameter.role
        return
    if not parameter.extents:
        raise Unbindable(f"{function.name}: the extents of `{parameter.name}` are unknown; give a number in its "
                         "brackets, or add a line to EXTENTS in src/bindings/conventions.py")


def is_nullable(function: Function, name: str) -> bool:
    clauses = re.split(r"[.;]\s", function.comment)
    return (any(f"`{name}`" in each and "NULL" in each for each in clauses)
            or any(fits(function.name, name, *rule) for rule in conventions.NULLABLE))


def mark_counts(function: Function) -> None:
    """Integers that only tell the size of an array are no concern of the caller."""
    def counts_in(*roles: Role) -> set[str]:
        counts = (counted_by(extent) for each in function.having(*roles) for extent in each.extents)
        return {count[0] for count in counts if count}

    for parameter in function.parameters:
        if parameter.role is Role.NUMBER and parameter.name in counts_in(*INPUT_ARRAYS):
            parameter.role = Role.COUNT
        if parameter.role is Role.NUMBER_OUT and parameter.name in counts_in(*OUTPUT_ARRAYS):
            parameter.role = Role.COUNT_OUT
    if "capacity" in counts_in(Role.ARRAY_OUT):  # the last output tells how much of it was used
        if function.parameters[-1].role is not Role.NUMBER_OUT:
            raise Unbindable(f"{function.name}: with a `capacity`, the last parameter must give the number used")
        function.parameters[-1].role = Role.COUNT_OUT


def read_function(api: Api, name: str, comment: str, arguments: str, is_callback: bool) -> Function:
    texts = [" ".join(each.split()) for each in arguments.split(",") if each != "void"]
    function = Function(name, comment, [read_parameter(api, name, each) for each in texts])
    known = {each.name for each in function.parameters} | ({"first", "second"} if is_callback else set())
    for parameter in function.parameters:
        hands_arrays = parameter.role is Role.CALLBACK and api.callbacks[parameter.type].having(Role.ARRAY,
                                                                                                Role.ARRAY_OUT)
        if hands_arrays or parameter.role in INPUT_ARRAYS + OUTPUT_ARRAYS:
            find_extents(function, parameter, known)
        if parameter.role in (Role.TEXT, Role.TEXTS, Role.HANDLE, Role.ARRAY, Role.CALLBACK):
            parameter.is_nullable = not is_callback and is_nullable(function, parameter.name)
    mark_counts(function)
    return function


def read_types(api: Api, text: str) -> list[tuple[str, str]]:
    """Takes the handles and enums of a header, and returns its other declarations."""
    others = []
    for declaration, comment in declarations_of(text):
        if match := re.fullmatch(r"typedef struct (Gf\w+)_ \*\1", declaration):
            api.handles[match[1]] = comment
        elif match := re.fullmatch(r"(?:typedef )?enum \{(.*)\} ?(\w*)", declaration, re.S):
            if match[2] in api.enums:
                raise Unbindable("an enum needs a name, unless it is that of the classes of error")
            api.enums[match[2]] = read_enum(match[2], comment, match[1])
        elif declaration != "typedef int GfErrorCode":
            others.append((declaration, comment))
    return others


def read_api(folder: pathlib.Path) -> Api:
    api = Api()
    texts = [path.read_text(encoding="utf-8") for path in sorted(folder.glob("*.h")) if path.name != "petsc.h"]
    for name, value in re.findall(r"^#define (GF_\w+) +(-?[\d(].*?)(?: */\*.*)?$", "".join(texts), re.M):
        if not name.startswith("GF_VERSION_"):
            raise Unbindable(f"{name}: a constant must be a member of an enum")
        api.version[name] = int(value)
    declarations = [(*each, text) for text in texts for each in read_types(api, text)]
    for declaration, comment, text in sorted(declarations, key=lambda each: not each[0].startswith("typedef")):
        if match := re.fullmatch(r"typedef (GfErrorCode|void) \(\*(Gf\w+)\)\((.*user)\)", declaration, re.S):
            api.callbacks[match[2]] = read_function(api, match[2], comment, match[3], is_callback=True)
            api.callbacks[match[2]].can_fail = match[1] != "void"
        elif not (match := re.fullmatch(r"GF_API GfErrorCode (Gf\w+)\((.*)\)", declaration, re.S)):
            raise Unbindable(f"there is no rule for a declaration like `{declaration}`")
        elif match[1] != STARTER:
            api.functions[match[1]] = read_function(api, match[1], comment, match[2], is_callback=False)
            api.introductions[match[1]] = clean(text.removeprefix("/**").partition("*/")[0])
    return api
