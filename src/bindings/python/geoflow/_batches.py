"""A short way to the arrays of a batch. A weak form asks for the same few for every 16 cells of every evaluation."""
import ctypes
from typing import Any

from ._arguments import ArrayLent, lent_copy
from ._calls import Call, Function
from ._handles import running


class BatchGetter(Function):
    """Converts the arguments, and finds the shape, once in each outermost call."""

    def __call__(self, batch: Any, *values: Any) -> Any:  # type: ignore[override]
        visit, output = batch._visit, self.parameters[-1]
        if not isinstance(output, ArrayLent) or batch._end or not all(isinstance(each, (str, int)) for each in values):
            return super().__call__(batch, *values)
        key = (self, visit.server, values)
        known = running[0].found.get(key)
        if known is None:
            call = Call(self.name)
            array = self.run(call, (batch, *values))
            running[0].found[key] = [each.to_c(call) for each in self.parameters[1:-1]], array.shape[:-1]
            return array
        (arguments, entries), address = known, ctypes.c_void_p()
        if code := self.function(ctypes.c_void_p(batch._address), *arguments, ctypes.byref(address)):
            raise running[-1].outcome(code)
        return lent_copy(address.value, (*entries, visit.arguments.count), visit if output.is_written else None)
