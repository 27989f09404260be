"""The last results of slow calls, for scripts that are run again and again."""

from __future__ import annotations

import hashlib
import io
import pickle
from collections.abc import Callable
from functools import cached_property
from types import FunctionType
from typing import Any, TypeVar

from cadnav.errors import InputError, gathered, warn

MOST_KEPT = 4

_Result = TypeVar("_Result")
_kept: dict[tuple[Any, ...], tuple[Any, list[str]]] = {}


class _Fingerprint(pickle.Pickler):
    """Leaves out what an object has only worked out since it was made. The bytes are not for loading."""

    def __init__(self, file: io.BytesIO) -> None:
        super().__init__(file)
        self.fast = True  # so that the bytes depend on values alone, and not on which objects are shared
        self.code = list[Any]()  # the user's functions and classes, of which the bytes hold only the names

    def reducer_override(self, value: Any) -> Any:
        if isinstance(value, type | FunctionType) and not value.__module__.startswith(("cadnav", "builtins", "numpy")):
            self.code.append(value)
        kind = type(value)
        if not (kind.__module__.startswith("cadnav.") and isinstance(state := value.__getstate__(), dict)):
            return NotImplemented
        return (
            kind,
            (),
            {key: own for key, own in state.items() if not isinstance(getattr(kind, key, None), cached_property)},
        )


def forget() -> None:
    """Drop every result that is kept."""
    _kept.clear()


def remembered(function: Callable[..., _Result], *inputs: Any) -> _Result:
    """`function(*inputs)`; or, if it was lately called with the same, that result again with its solids and warnings.

    Give it objects, such as a `Vessel`, and not the names of files, whose contents it does not watch.
    """
    try:
        pickler = _Fingerprint(contents := io.BytesIO())
        pickler.dump(inputs)
    except (pickle.PicklingError, TypeError, AttributeError, ValueError, RecursionError) as error:
        raise InputError(f"the inputs cannot be compared ({error}); call the function itself") from None
    key = (function, *dict.fromkeys(pickler.code), hashlib.sha256(contents.getvalue()).digest())
    if key not in _kept:
        with gathered() as doubts:
            _kept[key] = function(*inputs), doubts
    result, doubts = _kept[key] = _kept.pop(key)
    for old in list(_kept)[:-MOST_KEPT]:
        del _kept[old]
    warn(doubts)
    return result
