"""Running a Word template's tags: in Jinja's sandbox, on text, numbers and lists alone, and within the limits."""

import traceback
from collections.abc import Callable, Sized
from typing import Any

from jinja2 import StrictUndefined, Template, TemplateError, meta, nodes, pass_context, pass_eval_context
from jinja2.exceptions import SecurityError, TemplateAssertionError
from jinja2.filters import make_attrgetter, sync_do_join
from jinja2.sandbox import ImmutableSandboxedEnvironment
from jinja2.visitor import NodeTransformer
from markupsafe import Markup, escape

from pmpxl.reports.firm import limits, tag_numbers
from pmpxl.reports.firm.limits import TooMuch
from pmpxl.reports.firm.tag_numbers import BadValue, Gap, Number, is_number

FILTERS = ("abs", "first", "join", "last", "length", "lower", "round", "title", "upper")
TEMPLATE_FILE = "<template>"  # what Jinja calls a template's own code in a traceback
_CHARACTERS_PER_STEP = 10
_STEPS_PER_SUM = 10
_CHARACTERS_PER_BREAK = 200  # of the XML that a tab or a new line becomes


def _size(value: object) -> int:
    """Measure a value in characters, and stop once it passes the limit.

    A list that holds another twice counts it twice, as printing would.
    """
    size, waiting = 0, [value]
    while waiting and size <= limits.VALUE_CHARACTERS:
        item = waiting.pop()
        if isinstance(item, (list, tuple, dict)):
            waiting += item.items() if isinstance(item, dict) else item
            size += 2 * len(item)
        else:
            size += len(item) if isinstance(item, str) else 1
    return size


def _looped(items: Any) -> Any:
    """Return what a tag loops over or joins, and refuse what has no items."""
    if not isinstance(items, Sized):
        raise BadValue("it loops over a number" if is_number(items) else "it loops over something that is not a list")
    return items


def is_the_templates_fault(error: Exception) -> bool:
    """Tell whether an error in running the tags is the template's, and not a bug in pmpxl.

    It is if it is a refusal by Jinja or by the sandbox, or if Python raised it in a tag's own code or in Jinja's.
    """
    if isinstance(error, (TemplateError, TooMuch, BadValue)):
        return True
    *_, (innermost, _) = traceback.walk_tb(error.__traceback__)
    package = str(innermost.f_globals.get("__name__")).partition(".")[0]
    return innermost.f_code.co_filename == TEMPLATE_FILE or package == "jinja2"


class _Metering(NodeTransformer):
    """Passes whatever can repeat or grow through one of the sandbox's own filters, whose names no tag can spell."""

    def __init__(self) -> None:
        self._depth = 0

    @staticmethod
    def _through(name: str, node: nodes.Node, *arguments: object) -> nodes.Filter:
        constants = [nodes.Const(each, lineno=node.lineno) for each in arguments]
        return nodes.Filter(node, f"own {name}", constants, [], None, None, lineno=node.lineno)

    def _nested(self, node: nodes.Node) -> None:
        self._depth += 1
        if self._depth > limits.NESTING:
            raise TemplateAssertionError(f"more than {limits.NESTING} loops are inside one another", node.lineno)
        self.generic_visit(node)
        self._depth -= 1

    def visit_For(self, node: nodes.For) -> nodes.Node:
        steps = sum(1 for _ in node.find_all(nodes.Node))
        self._nested(node)
        node.iter = self._through("loop", node.iter, steps)
        return node

    def visit_Output(self, node: nodes.Output) -> nodes.Node:
        fixed = "".join(child.data for child in node.nodes if isinstance(child, nodes.TemplateData))
        self.generic_visit(node)
        node.nodes = [
            child if isinstance(child, nodes.TemplateData) else self._through("print", child, child.lineno)
            for child in node.nodes
        ]
        elements = fixed.count("<") - fixed.count("</")
        node.nodes.insert(0, self._through("write", nodes.Const(len(fixed), lineno=node.lineno), elements))
        return node

    def visit_Concat(self, node: nodes.Concat) -> nodes.Node:
        self.generic_visit(node)
        return nodes.Filter(nodes.List(node.nodes, lineno=node.lineno), "join", [], [], None, None, lineno=node.lineno)

    def _made(self, node: nodes.Expr) -> nodes.Node:
        self.generic_visit(node)
        return self._through("make", node) if getattr(node, "ctx", "load") == "load" else node

    visit_List = visit_Tuple = visit_Dict = _made

    def visit_Filter(self, node: nodes.Filter) -> nodes.Node:
        if node.name not in FILTERS:
            raise TemplateAssertionError(f"there is no filter {node.name}, only {', '.join(FILTERS)}", node.lineno)
        self.generic_visit(node)
        if node.node and node.name not in ("first", "last", "length"):
            node.node = self._through("read", node.node)
        return node

    def visit_Getitem(self, node: nodes.Getitem) -> nodes.Node:
        self.generic_visit(node)
        return self._through("read", node) if isinstance(node.arg, nodes.Slice) else node

    def visit_Compare(self, node: nodes.Compare) -> nodes.Node:
        self.generic_visit(node)
        sides: list[nodes.Compare | nodes.Operand] = [node, *node.ops]
        for side in sides:
            side.expr = self._through("read", side.expr)
        return node

    def visit_Test(self, node: nodes.Test) -> nodes.Node:
        self.generic_visit(node)
        node.node, node.args = self._through("read", node.node), [self._through("read", each) for each in node.args]
        return node

    def _refused(self, node: nodes.Node) -> nodes.Node:
        raise TemplateAssertionError("a template cannot use another file", node.lineno)

    visit_Include = visit_Import = visit_FromImport = visit_Extends = _refused


class Sandbox(ImmutableSandboxedEnvironment):
    """The Jinja environment that runs the tags of a whole document, whose parts share the limits.

    `printed` sees each text that a tag prints, and is told the tag's line.
    """

    intercepted_binops = frozenset({"+", "-", "*", "/", "//", "%", "**"})
    intercepted_unops = frozenset({"+", "-"})

    def __init__(self, printed: Callable[[str, int], str]) -> None:
        super().__init__(undefined=StrictUndefined, autoescape=True, optimized=False)
        self._printed = printed
        self._steps = self._characters = self._elements = 0
        self.globals.clear()
        self.tests |= tag_numbers.TESTS
        self.filters |= {"abs": tag_numbers.absolute, "round": tag_numbers.rounded, "join": self._join}
        self.filters = {name: self.filters[name] for name in FILTERS}
        own: dict[str, Callable[..., Any]] = {
            "loop": self._loop,
            "make": self._make,
            "print": self._print,
            "read": self._read,
            "write": self._write,
        }
        self.filters |= {f"own {name}": _when_run(method) for name, method in own.items()}

    def compiled(self, source: str) -> tuple[Template, dict[str, int]]:
        """Compile the tags, and list the names that they use, in order, with the first line of each."""
        tree = _Metering().visit(self.parse(source)).set_environment(self)
        lines = {node.name: node.lineno for node in reversed(list(tree.find_all(nodes.Name)))}
        names = sorted(meta.find_undeclared_variables(tree), key=lambda name: (lines.get(name, 0), name))
        return self.from_string(tree), {name: lines.get(name, 0) for name in names}

    def is_safe_callable(self, obj: Any) -> bool:
        raise SecurityError("it calls a function")

    def is_safe_attribute(self, obj: Any, attr: str, value: Any) -> bool:
        return not isinstance(obj, Number) and super().is_safe_attribute(obj, attr, value)

    def getitem(self, obj: Any, argument: Any) -> Any:
        if isinstance(obj, dict) and is_number(argument):  # whose key may be 100 or "100"
            argument = next((key for key in self._read(obj) if argument == key), argument)
        return super().getitem(obj, self._read(argument))

    def call_unop(self, context: Any, operator: str, arg: Any) -> Any:
        return self.call_binop(context, operator, 0, arg)

    def call_binop(self, context: Any, operator: str, left: Any, right: Any) -> Any:
        """Work out a tag's arithmetic on two values.

        `+` also joins text to text, text to a number, and a list to a list.
        """
        if operator == "**":
            raise SecurityError("it uses the operator **")
        self._spend(_STEPS_PER_SUM)
        sides = left, right
        if operator == "+" and all(isinstance(side, Gap) for side in sides):
            return Gap(left + right)
        are_texts = all(isinstance(side, str) for side in sides)
        are_figures = all(isinstance(side, (Number, Gap)) for side in sides)
        if operator == "+" and ((are_texts and not are_figures) or all(isinstance(s, (list, tuple)) for s in sides)):
            return self._make(left + right if are_texts or type(left) is type(right) else [*left, *right])
        return tag_numbers.calculate(operator, left, right)

    def _spend(self, steps: int) -> None:
        self._steps += steps
        if self._steps > limits.STEPS:
            raise TooMuch(f"the loops and tags take more than {limits.STEPS:,} steps")

    def _loop(self, items: Any, steps: int) -> Any:
        """Count all of a loop's turns against the limit, before the first of them runs."""
        self._spend(steps * len(_looped(items)))
        return items

    def _read(self, value: Any) -> Any:
        self._spend(_size(value) // _CHARACTERS_PER_STEP)
        return value

    def _make(self, value: Any, more: int = 0) -> Any:
        if (size := _size(value) + more) > limits.VALUE_CHARACTERS:
            raise TooMuch(f"a text or list grows past {limits.VALUE_CHARACTERS:,} characters")
        self._spend(size // _CHARACTERS_PER_STEP)
        return value

    @pass_eval_context
    def _join(self, context: Any, items: Any, d: Any = "", attribute: Any = None) -> str:
        items = list(_looped(items) if attribute is None else map(make_attrgetter(self, attribute), _looped(items)))
        self._spend(len(items))
        return sync_do_join(context, self._make(items, len(str(d)) * len(items)), d)

    def _write(self, characters: int, elements: int) -> Markup:
        self._characters += characters
        self._elements += elements
        if self._characters > limits.XML_BYTES:
            raise TooMuch(f"the report passes {limits.XML_BYTES // 10**6} MB of text and formatting")
        if self._elements > limits.XML_ELEMENTS:
            raise TooMuch(f"the report passes {limits.XML_ELEMENTS:,} paragraphs, cells and formats")
        return Markup()

    def _print(self, value: object, line: int) -> Markup:
        """Escape a value that a tag prints, and count it against the limits.

        Only what a `{% set %}` block has kept of the document is not escaped.
        """
        if callable(value) and not isinstance(value, StrictUndefined):
            raise SecurityError("it prints a function")
        text = str(escape(value))
        breaks = sum(map(text.count, "\t\n\a\f"))
        self._write(len(text) + _CHARACTERS_PER_BREAK * breaks, text.count("<") - text.count("</") + 4 * breaks)
        return Markup(self._printed(text, line))


def _when_run(method: Callable[..., Any]) -> Callable[..., Any]:
    """Wrap a filter so that Jinja calls it each time that its tag runs.

    Jinja works out a filter of constants only once, unless it takes the context.
    """
    return pass_context(lambda _, *arguments: method(*arguments))
