"""Imports an optional dependency, or says how to install it."""

from __future__ import annotations

import importlib
from types import ModuleType


def require(module: str, extra: str) -> ModuleType:
    """The module, which the extra of that name installs."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise ImportError(
            f'{module} is needed for this; install it from a clone of phaseroots: pip install ".[{extra}]"'
        ) from error
