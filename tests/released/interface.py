"""Describes what a program can call: the Python names, the command line and the keys of the vessel file.

A description is plain data. It is stored for a release, made again from today's code, and compared in `promises`.
"""

import contextlib
import dataclasses
import enum
import inspect
import typing
from collections import deque
from collections.abc import Mapping
from importlib import import_module

import numpy as np
from pydantic import BaseModel

from cadnav import CadnavError

PACKAGES = ("cadnav", "cadnav.structure", "cadnav.scantlings", "cadnav.frames", "cadnav.launch", "cadnav.coupling")

# Names that the manual shows and no package exports.
OTHER_NAMES = ("cadnav.girder.strength.girder_stresses",)

# The special methods through which a program uses an object without naming them.
PROTOCOLS = ("__call__", "__contains__", "__enter__", "__getitem__", "__iter__", "__len__")

ATTRIBUTE = "attribute"


def public_names():
    """The dotted name of everything that is public."""
    exported = [f"{package}.{name}" for package in PACKAGES for name in import_module(package).__all__]
    return [*exported, *OTHER_NAMES]


def resolve(dotted_name):
    """The object of that name. Raises ImportError or AttributeError if there is none."""
    module, _, name = dotted_name.rpartition(".")
    return getattr(import_module(module), name)


def describe(thing):
    """The description of a public function, class or constant."""
    if not inspect.isclass(thing):
        return {"parameters": parameters(thing)} if callable(thing) else {}
    bases = [base.__name__ for base in thing.__mro__[1:] if issubclass(base, BaseException)]
    if bases:
        return {"caught as": bases}
    return {"parameters": parameters(thing), **describe_members(thing)}


def parameters(function):
    """Each parameter in order, as its name, its kind and its default. The default of a required one is None."""
    described = []
    for parameter in inspect.signature(function).parameters.values():
        if parameter.name == "self" or parameter.name.startswith("_"):
            continue
        default = None if parameter.default is parameter.empty else default_text(parameter.default)
        described.append([parameter.name, parameter.kind.name.lower(), default])
    return described


def default_text(value):
    """A default as text. An object of cadnav's is known by its class alone, because it may gain fields."""
    if type(value) is not str and isinstance(value, str) and not hasattr(value, "name"):  # text, but not of an enum
        return repr(str(value))
    if is_cadnavs(value) and not isinstance(value, enum.Enum):
        return f"{type(value).__name__}(...)"
    if inspect.isfunction(value):
        return "a function"
    return repr(value)


def is_cadnavs(value):
    """Whether the value's class is defined by cadnav."""
    return type(value).__module__.partition(".")[0] == "cadnav"


def describe_members(thing):
    """The public attributes and methods of a class or of an instance, and the order of a named tuple's fields."""
    kind = thing if inspect.isclass(thing) else type(thing)
    names = set(dir(thing))
    if dataclasses.is_dataclass(kind):
        names |= {field.name for field in dataclasses.fields(kind)}
    if issubclass(kind, enum.Enum):
        names = set(kind.__members__)

    members = {}
    for name in sorted(names):
        if name.startswith("_") and name not in PROTOCOLS:
            continue
        if issubclass(kind, tuple) and hasattr(tuple, name) and name not in vars(kind):
            continue
        members[name] = _describe_member(kind, name)

    described = {"members": members}
    if issubclass(kind, tuple):
        described["unpacks as"] = list(getattr(kind, "_fields", ()))
    return described


def _describe_member(kind, name):
    declared = inspect.getattr_static(kind, name, None)
    if inspect.isfunction(declared) or isinstance(declared, classmethod | staticmethod):
        return parameters(getattr(kind, name))
    return ATTRIBUTE


def attributes(instance):
    """The value of each public attribute and property of an instance, less those that it refuses to give."""
    values = {}
    for name, member in describe_members(instance)["members"].items():
        if member == ATTRIBUTE:
            with contextlib.suppress(CadnavError):
                values[name] = getattr(instance, name)
    return values


def find_examples(variables):
    """For each class of cadnav's that the variables lead to, the shortest expression that gives an instance.

    A result's class is known by such an expression. Its name and its module are private, and may change.
    """
    expressions = {}
    visited = {}
    queue = deque((name, value) for name, value in variables.items() if not name.startswith("_"))
    while queue:
        expression, value = queue.popleft()
        if id(value) in visited:
            continue
        visited[id(value)] = value  # holding the value keeps its id from being used again
        if is_cadnavs(value):
            expressions.setdefault(type(value), expression)
            queue.extend((f"{expression}.{name}", each) for name, each in attributes(value).items())
        elif isinstance(value, Mapping):
            queue.extend((f"{expression}[{key!r}]", value[key]) for key in list(value)[:1])
        elif isinstance(value, list | tuple):
            first_of_each_class = {}
            for index, each in enumerate(value):
                first_of_each_class.setdefault(type(each), (f"{expression}[{index}]", each))
            queue.extend(first_of_each_class.values())
    return list(expressions.values())


def numeric_attributes(instance):
    """The names of those attributes of an instance that are single, finite numbers or truth values."""
    numbers = int | float | np.number | np.bool_
    return [name for name, value in attributes(instance).items() if isinstance(value, numbers) and np.isfinite(value)]


def workplane_methods():
    """The parameters of each method that `cadnav.plugin` adds to `Workplane`."""
    import cadquery as cq

    import_module("cadnav.plugin")
    methods = inspect.getmembers(cq.Workplane, inspect.isfunction)
    return {name: parameters(method) for name, method in methods if method.__module__.startswith("cadnav")}


def command_line():
    """The arguments and flags of each command. Those of `cadnav` itself are under the empty name."""
    from typer.main import get_command

    from cadnav.cli.commands import app

    root = get_command(app)
    described = {}
    for name, command in {"": root, **root.commands}.items():
        arguments = []
        flags = {}
        for parameter in command.params:
            description = {
                "required": parameter.required,
                "default": None if parameter.default is None else str(parameter.default),
            }
            if parameter.param_type_name == "argument":
                arguments.append(description)
                continue
            description["takes a value"] = not parameter.is_flag
            description["repeats"] = parameter.multiple
            flags |= dict.fromkeys([*parameter.opts, *parameter.secondary_opts], description)
        described[name] = {"arguments": arguments, "flags": flags}
    return described


def vessel_file():
    """Each kind of table in the vessel file, with its keys. The first is the file itself."""
    from cadnav.files.schema import VesselFile

    tables = {}
    queue = deque([VesselFile])
    while queue:
        table = queue.popleft()
        table.model_rebuild()
        tables[table.__name__] = {}
        for key, field in table.model_fields.items():
            description = {}
            if field.is_required():
                description["required"] = True
            elif field.default_factory is None and field.default is not None:
                description["default"] = field.default
            for part in _parts(field.annotation):
                if typing.get_origin(part) is typing.Literal:
                    description["choices"] = list(typing.get_args(part))
                elif typing.get_origin(part) is dict:
                    description["by name"] = True
                elif inspect.isclass(part) and issubclass(part, BaseModel):
                    description["table"] = part.__name__
                    queue.append(part)
            tables[table.__name__][key] = description
    return tables


def _parts(annotation):
    """An annotation, and all that is nested in it."""
    yield annotation
    for argument in typing.get_args(annotation):
        yield from _parts(argument)
