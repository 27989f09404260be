"""A dict for frozen objects, which would otherwise accept a change and then ignore it."""

from __future__ import annotations

from typing import Any, NoReturn, TypeVar

_Key = TypeVar("_Key")
_Value = TypeVar("_Value")


class ReadOnlyDict(dict[_Key, _Value]):
    """A dict that refuses every change. Unlike `types.MappingProxyType`, it can be pickled and written as JSON."""

    __slots__ = ()

    def _refuse(self, *arguments: Any, **options: Any) -> NoReturn:
        raise TypeError(
            "this dict is read-only, because the results that were found from it would not follow a change; "
            "change the inputs and make the object again, or take a copy of your own with dict()"
        )

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (dict(self),)
