"""Fills fortran/template.f90 with a subroutine for each C function, and with what each type of callback needs.

In a subroutine, `x_` is the form that C has of the argument `x`, and `x_copy` the memory behind that.
"""
import dataclasses
import re
import textwrap

from headers import OUTPUTS, Api, Function, Parameter, Role, Unbindable, counted_by

WIDTH = 120
SLOTS = 16  # the most procedures of one type that an operator or a participant can have
USED_AT_ONCE = ("GfField", "GfMarkers", "GfEvaluation")  # their functions do not keep a callback
WITH_DIMENSION = ("GfOperator", "GfParticipant", "GfCoupler")  # they cannot be asked for their grid
TYPES = {"double": "real(c_double)", "complex": "complex(c_double)", "bool": "logical"}  # the others are integer
C_TYPES = {"double": "real(c_double)", "int64_t": "integer(c_int64_t)"}  # the others are integer(c_int)
BY_VALUE = (Role.NUMBER, Role.COUNT, Role.COMM)
BY_REFERENCE = (Role.NUMBER_OUT, Role.COUNT_OUT)
POINTERS_OUT = (Role.TEXT_OUT, Role.HANDLE_OUT, Role.HANDLE_RETURNED, Role.ARRAY_LENT, Role.COMM_OUT)
IS_WELL = "code_ == GF_SUCCESS"


def indented(lines: list[str]) -> list[str]:
    return [f"  {line}" if line else "" for line in lines]


def block(head: str, lines: list[str], tail: str) -> list[str]:
    return [head, *indented(lines), tail]


def guarded(condition: str, lines: list[str]) -> list[str]:
    if not condition or not lines:
        return lines
    if len(lines) == 1 and not lines[0].startswith("if"):
        return [f"if ({condition}) {lines[0]}"]
    return block(f"if ({condition}) then", lines, "end if")


def folded(line: str) -> str:
    if len(line) <= WIDTH:
        return line
    cut = line.rindex(", ", 0, WIDTH - 2) + 1
    return line[:cut] + " &\n" + folded(" " * (len(line) - len(line.lstrip()) + 4) + line[cut + 1:])


def names_of(parameters: list[Parameter]) -> str:
    return ", ".join(each.name for each in parameters)


def c_type(parameter: Parameter) -> str:
    return C_TYPES.get(parameter.type, "integer(c_int)")


def to_c_number(parameter: Parameter, value: str) -> str:
    if parameter.type == "bool":
        return f"merge(1_c_int, 0_c_int, {value})"
    return value if parameter.type == "double" else f"int({value}, {c_type(parameter)[8:-1]})"


def c_declaration(parameter: Parameter) -> str:
    if parameter.role in BY_VALUE + BY_REFERENCE:
        kind = c_type(parameter)
    else:
        kind = "type(c_funptr)" if parameter.role is Role.CALLBACK else "type(c_ptr)"
    return kind + ", value" * (parameter.role not in BY_REFERENCE + POINTERS_OUT) + f" :: {parameter.name}"


def axes_of(parameter: Parameter) -> str:
    return f"({', '.join(':' * len(parameter.extents))})" if parameter.extents else ""


def declaration(parameter: Parameter, is_optional: bool, in_callback: bool = False) -> str:
    """Of a dummy argument as the caller sees it."""
    role, kind, axes = parameter.role, TYPES.get(parameter.type, "integer"), axes_of(parameter)
    intent = "out" if role in OUTPUTS else "inout" if role is Role.HANDLE_RETURNED else "in"
    if role is Role.CALLBACK:
        return f"procedure({parameter.type})" + ", optional" * is_optional + f" :: {parameter.name}"
    if role is Role.USER:
        return "class(*), intent(inout) :: user" if in_callback else "class(*), target, optional :: user"
    if role in (Role.HANDLE, Role.HANDLES, Role.HANDLE_OUT, Role.HANDLE_RETURNED):
        kind = f"type({parameter.type})"
    elif role in (Role.TEXT, Role.TEXTS, Role.TEXT_OUT):
        kind = "character(:), allocatable" if role is Role.TEXT_OUT else "character(*)"
    elif role is Role.ARRAY_KEPT or (role is Role.ARRAY_LENT and not parameter.is_const):
        kind += ", pointer, contiguous"  # for an input, the compiler then demands a target
    elif role in (Role.ARRAY_OUT, Role.ARRAY_LENT) and axes and not in_callback:
        kind += ", allocatable"
    return f"{kind}, intent({intent})" + ", optional" * is_optional + f" :: {parameter.name}{axes}"


@dataclasses.dataclass
class Wrapper:
    """The subroutine for a C function, gathered parameter by parameter."""
    api: Api
    function: Function
    known_sizes: set[str]
    comm_type: str = "integer"
    dummies: dict[str, str] = dataclasses.field(default_factory=dict)
    locals: list[str] = dataclasses.field(default_factory=list)
    before: list[str] = dataclasses.field(default_factory=list)
    arguments: list[str] = dataclasses.field(default_factory=list)
    after: list[str] = dataclasses.field(default_factory=list)  # if all is well
    finally_: list[str] = dataclasses.field(default_factory=list)

    def is_optional(self, parameter: Parameter) -> bool:
        return parameter.is_nullable or (parameter.role in OUTPUTS and len(self.function.having(*OUTPUTS)) > 1)

    def if_present(self, parameter: Parameter, lines: list[str]) -> list[str]:
        return guarded(f"present({parameter.name})" * self.is_optional(parameter), lines)

    def extent(self, text: str) -> str:
        """An extent in Fortran."""
        if call := re.fullmatch(r"(\w+)\((.*)\)", text):
            if call[1] not in self.known_sizes:
                raise Unbindable(f"{self.function.name}: the extent {call[1]} needs a function in template.f90")
            return f"{call[1]}({call[2]}, code_)"
        counts = {each.name: f"int({each.name}_)" for each in self.function.having(Role.COUNT, Role.COUNT_OUT)}
        return re.sub(r"[a-z_]+", lambda name: counts.get(name[0], name[0]), text).replace("//", "/")

    def find_shape(self, parameter: Parameter, extents: list[str]) -> list[str]:
        self.locals.append(f"integer :: {parameter.name}_shape({len(extents)})")
        return [f"{parameter.name}_shape({axis}) = {self.extent(each)}" for axis, each in enumerate(extents, 1)]

    def check_shape(self, parameter: Parameter) -> list[str]:
        lines = []
        for axis, text in enumerate(reversed(parameter.extents), 1):
            count = counted_by(text)
            lines += [] if count else [f"wanted_ = {self.extent(text)}"]
            self.locals += [] if count else ["integer :: wanted_"]
            wanted = f"{count[0]}_, {count[1]}" if count else "wanted_, 0"
            lines.append(f"call match('{self.function.name}: {parameter.name}', {axis}, "
                         f"size({parameter.name}, {axis}), {wanted}, code_)")
        return lines

    def add_number(self, parameter: Parameter) -> None:
        name = parameter.name
        if parameter.role is Role.COUNT:
            self.locals.append(f"integer :: {name}_")
            self.before.insert(0, f"{name}_ = -1")
            self.arguments.append(to_c_number(parameter, f"max({name}_, 0)"))
        elif parameter.role in BY_VALUE:
            is_derived = parameter.role is Role.COMM and self.comm_type != "integer"
            self.arguments.append(to_c_number(parameter, name + "%MPI_VAL" * is_derived))
        else:
            self.locals.append(f"{c_type(parameter)} :: {name}_")
            self.arguments.append(f"{name}_")
            taken = {"int64_t": f"call narrow({name}_, {name}, code_)", "bool": f"{name} = {name}_ /= 0"}
            if parameter.role is Role.NUMBER_OUT:
                self.after += self.if_present(parameter, [taken.get(parameter.type, f"{name} = {name}_")])

    def add_input(self, parameter: Parameter) -> None:
        """One that C takes as an address."""
        name, role = parameter.name, parameter.role
        letters = f"character(kind=c_char), allocatable, target :: {name}_copy(:)"
        addresses = f"type(c_ptr), allocatable, target :: {name}_list(:)"
        is_blank_null = ".true." if parameter.is_nullable else ".false."
        forms: dict[Role, tuple[list[str], str]] = {
            Role.HANDLE: ([], f"{name}_ = {name}%address"),
            Role.HANDLES: ([addresses], f"call pack_handles({name}, {name}_list, {name}_)"),
            Role.TEXT: ([letters], f"call pack_text({name}, {name}_copy, {name}_)"),
            Role.TEXTS: ([letters, addresses],
                         f"call pack_texts({name}, {is_blank_null}, {name}_copy, {name}_list, {name}_)"),
            Role.ARRAY: ([f"{C_TYPES.get(parameter.type, TYPES['double'])}, allocatable, target :: {name}_copy(:)"],
                         f"call pack_{parameter.type}({name}, size({name}), {name}_copy, {name}_)"),
            Role.ARRAY_KEPT: ([], f"if (size({name}) > 0) {name}_ = c_loc({name})"),
        }
        storage, packing = forms[role]
        self.locals += [*storage, f"type(c_ptr) :: {name}_"]
        self.before += [f"{name}_ = c_null_ptr"] * (parameter.is_nullable or role is Role.ARRAY_KEPT)
        self.before += self.if_present(parameter, [*self.check_shape(parameter), packing])
        self.arguments.append(f"{name}_")

    def add_array_output(self, parameter: Parameter) -> None:
        name, rank = parameter.name, len(parameter.extents)
        self.locals.append(f"type(c_ptr) :: {name}_")
        self.arguments.append(f"{name}_")
        sizing = self.find_shape(parameter, parameter.extents[::-1]) if rank else []
        extents = [f"{name}_shape({axis + 1})" for axis in range(rank)]
        if parameter.role is Role.ARRAY_OUT:
            doubles = "*".join(extents + ["2"] * (parameter.type == "complex"))
            self.locals.append(f"real(c_double), allocatable, target :: {name}_copy(:)")
            self.before += [*sizing, f"call make_room({doubles}, {name}_copy, {name}_)"]
            sizing = [f"{extents[-1]} = int({used.name}_)" for used in self.function.having(Role.COUNT_OUT)]
        if not rank:
            taking = [f"{name} = cmplx({name}_copy(1), {name}_copy(2), c_double)"]
        elif parameter.role is Role.ARRAY_LENT and not parameter.is_const:
            taking = [f"call c_f_pointer({name}_, {name}, {name}_shape)"]
        else:
            taking = [f"allocate ({name}({', '.join(extents)}))",
                      f"call copy_{parameter.type}({name}_, size({name}), {name})"]
        self.after += self.if_present(parameter, sizing + taking)

    def add_handle_output(self, parameter: Parameter) -> None:
        name, sources = parameter.name, self.function.having(Role.HANDLE, Role.HANDLES)
        self.locals.append(f"type(c_ptr) :: {name}_")
        self.before.append(f"{name}_ = c_null_ptr")
        self.arguments.append(f"{name}_")
        lines = [f"{name}%address = {name}_"]
        if self.function.lends:
            lines += [f"{name}%lender = {sources[0].name}%address", f"{name}%record => {sources[0].name}%record"]
        elif self.function.having(Role.USER) and not self.is_callback_used_at_once():
            lines += [f"{name}%record => record_", f"record_%owner = {name}_"]
        for source in sources if parameter.type in WITH_DIMENSION else []:
            merging = [f"call merge_dimension({name}%dimension, {source.name}{'(n_)' * bool(source.extents)}, code_)"]
            self.locals += ["integer :: n_"] * bool(source.extents)
            lines += (block(f"do n_ = 1, size({source.name})", merging, "end do") if source.extents
                      else self.if_present(source, merging))
        self.after += self.if_present(parameter, lines)
        if self.is_optional(parameter) and not self.function.lends:
            self.after.append(f"if (.not. present({name})) code_ = c_{parameter.type}Destroy({name}_)")

    def add_other_output(self, parameter: Parameter) -> None:
        name = parameter.name
        if parameter.role is Role.HANDLE_RETURNED:
            self.arguments.append(f"{name}%address")
            return
        self.locals.append(f"type(c_ptr) :: {name}_")
        self.before.append(f"{name}_ = c_null_ptr")
        self.arguments.append(f"{name}_")
        comm = name + "%MPI_VAL" * (self.comm_type != "integer")
        self.after += self.if_present(parameter, [f"call copy_text({name}_, {name})" if parameter.role is Role.TEXT_OUT
                                                  else f"{comm} = fortran_comm({name}_)"])

    def is_callback_used_at_once(self) -> bool:
        return self.function.parameters[0].type in USED_AT_ONCE

    def add_record(self) -> None:
        """What the callbacks will find behind their user pointer."""
        first = self.function.parameters[0].name
        self.locals.append("type(record), pointer :: record_")
        if not self.function.having(Role.USER):
            self.before.append(f"record_ => record_of({first}, '{self.function.name}: {first}', code_)")
            return
        self.before.append("record_ => new_record(user)")
        if self.function.parameters[0].type != "GfContext":
            self.before.append(f"call merge_dimension(record_%dimension, {first}, code_)")
        self.finally_ += guarded("" if self.is_callback_used_at_once() else "code_ /= GF_SUCCESS",
                                 ["call discard(record_)"])

    def add_callback(self, parameter: Parameter) -> None:
        name = parameter.name
        self.locals.append(f"type(c_funptr) :: {name}_")
        self.arguments.append(f"{name}_")
        sizing = self.find_shape(parameter, parameter.extents) if parameter.extents else []
        extents = f"{name}_shape" if sizing else "[0, 0]"
        self.before += [f"{name}_ = c_null_funptr", *self.if_present(parameter, [
            *sizing, f"call enter_{parameter.type}({name}, {extents}, record_, {name}_, code_)"])]

    def add(self, parameter: Parameter) -> None:
        role = parameter.role
        if role in BY_VALUE + BY_REFERENCE:
            self.add_number(parameter)
        elif role in (Role.ARRAY_OUT, Role.ARRAY_LENT):
            self.add_array_output(parameter)
        elif role is Role.HANDLE_OUT:
            self.add_handle_output(parameter)
        elif role in POINTERS_OUT:
            self.add_other_output(parameter)
        elif role is Role.CALLBACK:
            self.add_callback(parameter)
        elif role is Role.USER:
            self.arguments.append("c_loc(record_)")
        else:
            self.add_input(parameter)
        if role not in (Role.COUNT, Role.COUNT_OUT):
            text = declaration(parameter, self.is_optional(parameter))
            self.dummies[parameter.name] = text.replace("integer", self.comm_type) if "COMM" in role.name else text

    def lines(self, name: str) -> list[str]:
        function = self.function
        if function.having(Role.CALLBACK, Role.USER):
            self.add_record()
        for parameter in function.parameters:
            self.add(parameter)
        if function.name == "GfOperatorAddVariable":
            self.after.append("if (associated(op%record)) call merge_dimension(op%record%dimension, discretization, "
                              "code_)")
        symbol = function.name + "Fortran" * any(each.type == "MPI_Comm" for each in function.having(Role.COMM))
        dummies = sorted(self.dummies, key=lambda each: each == "user")  # it is optional, so it goes last
        return block(f"recursive subroutine {name}({', '.join([*dummies, 'stat'])})", [
            *self.dummies.values(), "integer, intent(out), optional :: stat", *dict.fromkeys(self.locals),
            "integer :: code_", "", "code_ = GF_SUCCESS", *self.before,
            f"if ({IS_WELL}) code_ = c_{symbol}({', '.join(self.arguments)})",
            *guarded(IS_WELL, self.after), *self.finally_, "call finish(code_, stat)"], "end subroutine")


def interface(function: Function) -> list[str]:
    if any(each.type == "MPI_Comm" for each in function.having(Role.COMM)):
        return []  # it is called through its variant for Fortran
    head = f"integer(c_int) function c_{function.name}({names_of(function.parameters)}) &"
    return [head, *block(f"    bind(c, name='{function.name}')",
                         ["import", *map(c_declaration, function.parameters)], "end function")]


def callback_types(callback: Function) -> list[str]:
    """The interface of the caller's procedure, and the type that holds one."""
    dummies = [each for each in callback.parameters if each.role is not Role.COUNT]
    head = f"subroutine {callback.name}({names_of(dummies)}{', stat' * callback.can_fail})"
    body = ["import", *(declaration(each, False, in_callback=True) for each in dummies),
            *["integer, intent(inout) :: stat"] * callback.can_fail]
    return [f"public :: {callback.name}",
            *block("abstract interface", block(head, body, "end subroutine"), "end interface"),
            *block(f"type, extends(callback) :: held_{callback.name}",
                   [f"procedure({callback.name}), pointer, nopass :: given => null()"], "end type"), ""]


def c_procedure(callback: Function, name: str, first: list[str], body: list[str]) -> list[str]:
    """One with the parameters of the callback in C, after `first`. Without those, it is for C to call."""
    kind = "function" if callback.can_fail else "subroutine"
    head = f"recursive {kind} {name}({', '.join([*first, names_of(callback.parameters)])})"
    head += " result(code_)" * callback.can_fail + " bind(c, name='')" * (not first)
    declarations = [*(f"integer, intent(in) :: {each}" for each in first), *map(c_declaration, callback.parameters)]
    return block(head, declarations + ["integer(c_int) :: code_"] * callback.can_fail + body, f"end {kind}") + [""]


def server(callback: Function, family: int) -> list[str]:
    """Finds the caller's procedure in a slot, and calls it with Fortran's forms of the arguments."""
    count = "int(count)" if any(each.name == "count" for each in callback.having(Role.NUMBER, Role.COUNT)) else "0"
    locals_, before, arguments, after = [], [], [], []
    for parameter in callback.parameters:
        name, role = parameter.name, parameter.role
        if role is Role.COUNT:
            continue
        arguments.append(f"{name}_")
        if role is Role.USER:
            arguments[-1] = "record_%user"
        elif role is Role.NUMBER and parameter.type != "bool":
            arguments[-1] = name if parameter.type == "double" else f"int({name})"
        elif role is Role.HANDLE:
            locals_.append(f"type({parameter.type}) :: {name}_")
            before.append(f"call visit({name}_, {name}, record_, {count})")
        elif role is Role.TEXT:
            locals_.append(f"character(:), allocatable :: {name}_")
            before.append(f"call copy_text({name}, {name}_)")
        elif role in (Role.ARRAY, Role.ARRAY_OUT) and parameter.type == "double":
            sizes = {"first": "held_%extents(1)", "second": "held_%extents(2)", "count": count}
            shape = ", ".join(sizes.get(each, each) for each in reversed(parameter.extents))
            locals_.append(f"real(c_double), pointer :: {name}_{axes_of(parameter)}")
            before.append(f"call c_f_pointer({name}, {name}_, [{shape}])")
        elif role in (Role.NUMBER_OUT, Role.HANDLE_OUT):
            is_handle = role is Role.HANDLE_OUT
            locals_.append((f"type({parameter.type})" if is_handle else TYPES.get(parameter.type, "integer"))
                           + f" :: {name}_")
            after.append(f"{name} = {name}_{'%address' * is_handle}")
        else:
            raise Unbindable(f"{callback.name}: there is no rule for a callback's parameter like `{name}`")
    stat = ["stat_"] * callback.can_fail
    return c_procedure(callback, f"serve_{callback.name}", ["slot_"], [
        "type(record), pointer :: record_", "class(callback), pointer :: held_", *locals_,
        *(f"integer :: {each}" for each in stat), "", "call c_f_pointer(user, record_)",
        f"held_ => callback_in(record_, {family}, slot_)", *before, *(f"{each} = GF_SUCCESS" for each in stat),
        "select type (held_)", f"type is (held_{callback.name})",
        f"  call held_%given({', '.join(arguments + stat)})", "end select", *after,
        *(f"code_ = int({each}, c_int)" for each in stat)])


def entries(callback: Function, family: int, slots: int) -> list[str]:
    """A procedure for C to call in each slot, and the one that gives a caller's procedure its slot."""
    name, lines = callback.name, []
    for slot in range(1, slots + 1):
        call = f"serve_{name}({slot}, {names_of(callback.parameters)})"
        statement = f"code_ = {call}" if callback.can_fail else f"call {call}"
        lines += c_procedure(callback, f"slot_{slot}_{name}", [], [statement])
    body = f"""\
        procedure({name}) :: given
        integer, intent(in) :: extents(2)
        type(record), pointer, intent(in) :: kept
        type(c_funptr), intent(inout) :: entry
        integer, intent(inout) :: code
        class(callback), pointer :: held
        integer :: slot

        if (code /= GF_SUCCESS) return
        do slot = 1, {slots}
          held => callback_in(kept, {family}, slot)
          if (.not. associated(held)) then
            allocate (held, source=held_{name}({family}, slot, extents, kept%callbacks))
            kept%callbacks => held
          end if
          select type (held)
          type is (held_{name})
            if (.not. associated(held%given)) held%given => given
            if (associated(held%given, given)) exit
          end select
        end do
        select case (slot)"""
    cases = [f"case ({slot}); entry = c_funloc(slot_{slot}_{name})" for slot in range(1, slots + 1)]
    refusal = f"case default; call refuse(GF_ERROR_SIZE, 'a handle has room for {slots} of {name}', code)"
    return lines + block(f"subroutine enter_{name}(given, extents, kept, entry, code)",
                         [*textwrap.dedent(body).split("\n"), *cases, refusal, "end select"], "end subroutine") + [""]


def slots_of(api: Api, callback: Function) -> int:
    """A function with a user pointer of its own needs only a slot for each of its callbacks."""
    uses = [(sum(each.type == callback.name for each in function.parameters), bool(function.having(Role.USER)))
            for function in api.functions.values()]
    return max([count if has_user else SLOTS for count, has_user in uses if count], default=1)


def module(api: Api, template: str) -> str:
    known_sizes = set(re.findall(r"^  integer function (\w+)\(.*\) result\(extent\)$", template, re.M))
    constants = [*api.version.items(), *(member[:2] for enum in api.enums.values() for member in enum.members)]
    parts: dict[str, list[str]] = {
        "notice": ["! Written by src/bindings/generate.py from the headers and template.f90. Do not edit this copy."],
        "constants": [f"integer, parameter, public :: {name} = {value}" for name, value in constants],
        "handles": [line for name in api.handles for line in (f"type, extends(handle), public :: {name}", "end type")],
        "callbacks": [line for each in api.callbacks.values() for line in callback_types(each)],
        "interfaces": [line for each in api.functions.values() for line in interface(each)],
        "generics": [f"public :: {name}" for name in api.functions],
        "procedures": [],
    }
    for family, callback in enumerate(api.callbacks.values(), 1):
        parts["procedures"] += server(callback, family) + entries(callback, family, slots_of(api, callback))
    for name, function in api.functions.items():
        variants = {name: "integer"}
        if any(each.type == "MPI_Comm" for each in function.parameters):
            variants = {f"{name}_mpi": "integer", f"{name}_mpi_f08": "type(MPI_Comm)"}
            parts["generics"] += [f"interface {name}", f"  module procedure {', '.join(variants)}", "end interface"]
        for specific, comm_type in variants.items():
            parts["procedures"] += Wrapper(api, function, known_sizes, comm_type).lines(specific) + [""]
    return re.sub(r"^( *)!@(\w+)$", lambda mark: "\n".join(folded(mark[1] + line) if line else ""
                                                           for line in parts[mark[2]]).rstrip(), template, flags=re.M)
