"""Memoising on a record's content: a sheet asks for the same fit from many cells."""

from collections.abc import Callable, Hashable
from functools import lru_cache, wraps
from typing import Any, Concatenate, ParamSpec, TypeVar

import numpy as np

from pmpxl.core.numerics import Floats, floats
from pmpxl.errors import PmpxlError

P = ParamSpec("P")
R = TypeVar("R")


@lru_cache(maxsize=512)
def _outcome(
    function: Callable[..., Any], content: bytes, /, *args: Hashable, **options: Hashable
) -> tuple[Any, tuple[type[PmpxlError], str] | None]:
    try:
        return function(np.frombuffer(content), *args, **options), None
    except PmpxlError as refusal:
        return None, (type(refusal), str(refusal))


def memoised(function: Callable[Concatenate[Floats, P], R]) -> Callable[Concatenate[Floats, P], R]:
    """Remember what a function of one record returned or refused, in one bounded cache."""

    @wraps(function)
    def remembered(record: Floats, /, *args: Any, **options: Any) -> Any:
        result, refusal = _outcome(function, floats(record).tobytes(), *args, **options)
        if refusal:
            raise refusal[0](refusal[1])
        return result

    return remembered


def forget() -> None:
    _outcome.cache_clear()
