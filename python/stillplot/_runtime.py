"""Hands out the extension, and keeps it working after a fork.

A child has none of its parent's threads, which raises two problems. A cache's lock that another thread held would
never be released, so a fork waits for the drawing that is under way. And polars' thread pools are statics that can't
be started twice, so a child whose parent has read a table loads a second copy of the extension, with fresh statics.
"""

import importlib.machinery
import importlib.util
import os
import shutil
import sys
import tempfile
import threading
from collections.abc import Callable
from types import ModuleType
from typing import ParamSpec, TypeVar

from . import _native

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


class _Runtime:
    def __init__(self) -> None:
        self.extension: ModuleType = _native
        # The process in which this copy of the extension has started polars.
        self.pools_owner: int | None = None
        self.copies = 0
        self.calls = 0
        self.entrance = threading.Lock()
        self.changed = threading.Condition()

    def before_fork(self) -> None:
        self.entrance.acquire()
        with self.changed:
            self.changed.wait_for(lambda: self.calls == 0)


_runtime = _Runtime()
if sys.platform != "win32":
    os.register_at_fork(
        before=_runtime.before_fork, after_in_parent=_runtime.entrance.release, after_in_child=_runtime.entrance.release
    )


def call(function: Callable[Arguments, Result], *args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
    """Calls into the extension, and holds off forks meanwhile. Reading a table needs `spec_for_tables` instead."""
    with _runtime.entrance, _runtime.changed:
        _runtime.calls += 1
    try:
        return function(*args, **kwargs)
    finally:
        with _runtime.changed:
            _runtime.calls -= 1
            _runtime.changed.notify_all()


def spec_for_tables() -> type[_native.Spec]:
    """The `Spec` of a copy of the extension whose polars runs in this process."""
    with _runtime.entrance:
        if _native.READS_TABLES and _runtime.pools_owner not in (None, os.getpid()):
            _runtime.copies += 1
            _runtime.extension = _fresh_copy(_runtime.copies)
        _runtime.pools_owner = os.getpid()
        spec: type[_native.Spec] = _runtime.extension.Spec
        return spec


def _fresh_copy(number: int) -> ModuleType:
    """The loader returns a library that it has already for the same file or name, so a copy needs both anew."""
    with open(_native.__file__, "rb") as original:
        if hasattr(os, "memfd_create") and os.path.isdir("/proc/self/fd"):
            # In memory, since a temporary folder may forbid running what is in it.
            with open(os.memfd_create("stillplot"), "wb") as copy:
                shutil.copyfileobj(original, copy)
                copy.flush()
                return _load(f"/proc/{'self/../' * number}self/fd/{copy.fileno()}")
        with tempfile.NamedTemporaryFile(prefix="stillplot-", suffix=".so") as file:
            shutil.copyfileobj(original, file)
            file.flush()
            return _load(file.name)


def _load(path: str) -> ModuleType:
    loader = importlib.machinery.ExtensionFileLoader(_native.__name__, path)
    module = importlib.util.module_from_spec(importlib.machinery.ModuleSpec(loader.name, loader, origin=path))
    loader.exec_module(module)
    return module
