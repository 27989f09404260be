"""Starting CQ-editor, living with its reloading, and showing warnings in its log.

After each render the editor forgets every module that the script imported. numpy's and numba's compiled parts
cannot be loaded twice, so the next render would fail. Installed libraries are therefore put back, while the
user's own modules are still reloaded.

With "Reload CQ" ticked, the editor also makes CadQuery's classes anew before each render. The plugin is then
imported again, so that the new Workplane has its methods, and remembered results are dropped, because the editor
cannot show their shapes of the old classes.
"""

from __future__ import annotations

import importlib.util
import inspect
import logging
import os
import site
import sys
import sysconfig
import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager
from pathlib import Path
from types import ModuleType
from typing import Any

from cadnav import memory
from cadnav.errors import CadnavWarning, InputError


def launch(script: Path | None) -> None:
    """Run CQ-editor until its window closes."""
    if script is not None and not script.is_file():
        raise InputError(f"{script}: there is no such file; name a script, or leave it out to start with none")
    if importlib.util.find_spec("cq_editor") is None:
        raise InputError('CQ-editor is not installed; in cadnav\'s folder, run: pip install ".[editor]"')
    if sys.platform == "linux" and not (os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")):
        raise InputError("CQ-editor needs a display, and DISPLAY is not set; start it from a desktop")
    sys.argv = ["CQ-editor", *([str(script.resolve())] if script else [])]  # Qt reads these on import
    from cq_editor.__main__ import main

    adapt()
    warnings.simplefilter("default", CadnavWarning)  # the other commands silence them, and print their own
    main()


def adapt() -> None:
    """Fit the running editor for cadnav. Each part is left out if the editor lacks the internals that it needs."""
    debugger = sys.modules["cq_editor.widgets.debugger"]
    _spare_libraries(debugger)
    _prepare_each_run(debugger)
    _log_warnings()


def _prepare_each_run(debugger: ModuleType) -> None:
    """Act when the editor compiles a script. That is after it reloads CadQuery, both to render and to debug."""
    runner: Any = getattr(debugger, "Debugger", None)
    original = getattr(runner, "compile_code", None)
    if original is None or getattr(original, "prepares_cadnav", False):
        return

    cadquery = sys.modules["cadquery"]
    workplane = cadquery.Workplane

    def compile_code(*arguments: Any, **options: Any) -> Any:
        nonlocal workplane
        if cadquery.Workplane is not workplane:
            workplane = cadquery.Workplane
            _follow_reloaded_cadquery()
        _log_warnings()
        return original(*arguments, **options)

    vars(compile_code)["prepares_cadnav"] = True
    runner.compile_code = compile_code


def _follow_reloaded_cadquery() -> None:
    memory.forget()
    if "cadnav.plugin" in sys.modules:
        importlib.reload(sys.modules["cadnav.plugin"])


class _WarningLog:
    """Stands in for `warnings.showwarning` during one run of a script, and logs each text of cadnav's once."""

    def __init__(self, show: Callable[..., None]) -> None:
        self.show = show
        self._logged: set[str] = set()

    def __call__(self, message: Warning | str, category: type[Warning], *place: Any, **options: Any) -> None:
        text = str(message)
        if issubclass(category, CadnavWarning) and text not in self._logged:
            self._logged.add(text)
            _wrap_log_lines()
            logging.getLogger("cadnav").warning("%s", text)  # the editor leads `logging` into its log
        self.show(message, category, *place, **options)


def _wrap_log_lines() -> None:
    """The log pane is narrow, and by default shows only the first words of a sentence."""
    viewer = getattr(sys.modules.get("cq_editor.widgets.log"), "LogViewer", None)
    if viewer is None or threading.current_thread() is not threading.main_thread():  # Qt's widgets are not thread-safe
        return
    for window in sys.modules["PyQt5.QtWidgets"].QApplication.topLevelWidgets():
        for log in window.findChildren(viewer):
            log.setLineWrapMode(log.WidgetWidth)


def _log_warnings() -> None:
    """Start afresh, so that a warning is shown at every render. The user's own filters still apply."""
    show = warnings.showwarning
    warnings.showwarning = _WarningLog(show.show if isinstance(show, _WarningLog) else show)
    # Python shows a warning once for each line of code, but forgets what it has shown when a filter is set.
    warnings.filterwarnings("default", category=CadnavWarning, append=True)


def _spare_libraries(debugger: ModuleType) -> None:
    """Keep libraries loaded after the render that is running, if any, and after every later one."""
    forget = getattr(debugger, "module_manager", None)
    if forget is None or getattr(forget, "spares_libraries", False):
        return

    def module_manager() -> AbstractContextManager[None]:
        return _sparing(forget())

    vars(module_manager)["spares_libraries"] = True
    vars(debugger)["module_manager"] = module_manager
    frame = inspect.currentframe()
    while frame is not None:
        if frame.f_globals is vars(debugger) and isinstance(stack := frame.f_locals.get("stack"), ExitStack):
            stack.enter_context(_sparing(stack.pop_all()))
        frame = frame.f_back


@contextmanager
def _sparing(render: AbstractContextManager[object]) -> Iterator[None]:
    kept = {}
    try:
        with render:
            try:
                yield
            finally:
                kept = {name: module for name, module in list(sys.modules.items()) if _is_library(module)}
    finally:
        for name, module in kept.items():
            sys.modules.setdefault(name, module)


_LIBRARIES = tuple(
    os.path.normcase(folder) + os.sep
    for folder in (
        *(sysconfig.get_path(name) for name in ("stdlib", "platstdlib", "purelib", "platlib")),
        *site.getsitepackages([sys.prefix, sys.base_prefix]),
        site.getusersitepackages(),
        str(Path(__file__).parent),
    )
)


def _is_library(module: object) -> bool:
    """Built in, or from an installed package; not a file of the user's."""
    spec = inspect.getattr_static(module, "__spec__", None)
    places = (
        [spec.origin] if getattr(spec, "has_location", False) else getattr(spec, "submodule_search_locations", None)
    )
    return all(os.path.normcase(place).startswith(_LIBRARIES) for place in places or ())
