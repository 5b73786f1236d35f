"""One declaration for each worksheet function: its name, arguments, help and example."""

import inspect
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Annotated, Any, TypeVar, get_args, get_origin

from pmpxl.functions.machinery.kinds import Single, Whole

F = TypeVar("F", bound=Callable[..., Any])

# Words that VBA keeps for itself, and the names that hosts show in their place.
_HOST_NAMES = {"scale": "scale_parameter"}


@dataclass(frozen=True)
class Sample:
    """A named range of example data, as rows."""

    name: str
    rows: tuple[tuple[float | str | None, ...], ...]

    @classmethod
    def column(cls, name: str, values: Sequence[float | str | None]) -> "Sample":
        return cls(name, tuple((value,) for value in values))


@dataclass(frozen=True)
class Example:
    """A call, the value expected in one cell of its result (counted from 1), and that value's origin."""

    arguments: tuple[float | str | Sample | None, ...]
    expected: float | str
    origin: str
    cell: tuple[int, int] | None = None
    tolerance: float = 1e-5


@dataclass(frozen=True)
class Argument:
    name: str
    kind: Single | Whole
    optional: bool
    default: object
    repeats: bool

    @property
    def host_name(self) -> str:
        return _HOST_NAMES.get(self.name, self.name)

    @property
    def help(self) -> str:
        if self.default is None:
            return self.kind.help
        shown = f'"{self.default}"' if isinstance(self.default, str) else f"{self.default:g}"
        return f"{self.kind.help} Default: {shown}."


class Several:
    """Marks a last parameter that a sheet sees as several optional arguments. `gather` makes one value of them."""

    def __init__(self, gather: Callable[..., object], **kinds: Single) -> None:
        self.gather = gather
        self.arguments = tuple(Argument(name, kind, True, None, False) for name, kind in kinds.items())

    def spread(self, compute: Callable[..., Any]) -> Callable[..., Any]:
        count = len(self.arguments)
        return lambda *values: compute(*values[:-count], self.gather(*values[-count:]))


@dataclass(frozen=True)
class Function:
    name: str
    topic: str
    description: str
    details: str
    arguments: tuple[Argument, ...]
    example: Example
    compute: Callable[..., Any]

    @property
    def category(self) -> str:
        """The function's category in Excel's function wizard."""
        return f"pmpxl: {self.topic}"

    @property
    def signature(self) -> str:
        names = (
            f"{each.name}..." if each.repeats else f"[{each.name}]" if each.optional else each.name
            for each in self.arguments
        )
        return f"{self.name}({', '.join(names)})"

    @property
    def example_formula(self) -> str:
        """The example as it is typed, picking out the expected cell."""
        formula = f"{self.name}({','.join(map(_typed, self.example.arguments))})"
        row, column = self.example.cell or (0, 0)
        return f"INDEX({formula},{row},{column})" if row else formula


def _typed(argument: float | str | Sample | None) -> str:
    if isinstance(argument, Sample):
        return argument.name
    return '""' if argument is None else f'"{argument}"' if isinstance(argument, str) else f"{argument:.10g}"


FUNCTIONS: dict[str, Function] = {}


def _kind(parameter: inspect.Parameter) -> Any:
    annotated = parameter.annotation
    if get_origin(annotated) is not Annotated:
        annotated = get_args(annotated)[0]  # `Kind | None`
    return annotated.__metadata__[-1]


def _argument(parameter: inspect.Parameter) -> Argument:
    optional = parameter.default is not parameter.empty
    repeats = parameter.kind is parameter.VAR_POSITIONAL
    default = parameter.default if optional else None
    return Argument(parameter.name, _kind(parameter), optional, default, repeats)


def declarer(topic: str) -> Callable[[Example], Callable[[F], F]]:
    """Return the decorator with which a topic's module declares its functions.

    The worksheet name is the Python name in capitals. Each parameter is annotated with its kind. The docstring's first
    paragraph is what the function wizard shows; the rest goes to the reference page. A function returns one value, a
    tuple (a row) or a list of rows (a table).
    """

    def declare(example: Example) -> Callable[[F], F]:
        def register(compute: F) -> F:
            description, _, details = (inspect.getdoc(compute) or "").partition("\n\n")
            parameters = list(inspect.signature(compute).parameters.values())
            arguments = tuple(map(_argument, parameters))
            on_values: Callable[..., Any] = compute
            if isinstance(last := _kind(parameters[-1]), Several):
                arguments, on_values = (*arguments[:-1], *last.arguments), last.spread(compute)
            name = compute.__name__.upper()
            FUNCTIONS[name] = Function(
                name, topic, " ".join(description.split()), details, arguments, example, on_values
            )
            return compute

        return register

    return declare
