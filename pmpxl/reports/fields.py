"""What can be placed in a template: a study's values, lists, tables and figures, by name."""

from difflib import get_close_matches
from functools import cached_property

from pmpxl.errors import PmpxlError
from pmpxl.reports.figures.mapped import has_map
from pmpxl.reports.study import Study
from pmpxl.xlsx.sheet import Stored

_LISTS = {"doc_notes", "doc_references"}


class Fields:
    def __init__(self, study: Study) -> None:
        self.study = study

    @cached_property
    def kinds(self) -> dict[str, str]:
        """The kind of each field, by name: "value", "list", "table" or "figure"."""
        names = self.study.book.names()
        found = dict.fromkeys(self.study.extras, "value") | {"warnings": "list"}
        for name, area in names.items():
            if name.startswith("table_") and not name.endswith("_headings"):
                found[name] = "table"
            elif name.startswith(("in_", "out_", "doc_")) and 1 in area.shape:
                found[name] = "value" if area.shape == (1, 1) and name not in _LISTS else "list"
        if has_map(self.study):
            found["figure_map"] = "figure"
        return found | dict.fromkeys(self.study.figures, "figure")

    def require(self, name: str, place: str) -> str:
        """Return the kind of a placeholder. A misspelt one is refused."""
        if name not in self.kinds:
            nearest = get_close_matches(name.casefold(), self.kinds, n=1, cutoff=0)[0]
            raise PmpxlError(
                f'{place}: this study has nothing called "{name}". Did you mean {nearest}? See pmpxl fields.'
            )
        return self.kinds[name]

    def text(self, name: str) -> str:
        """Return a value as the study shows it.

        A result that is empty or "n/a" is refused, like an error: a gap in a sentence would pass unseen.
        """
        text = self.study.text(name)
        if text in ("", "n/a") and name.startswith("out_"):
            raise self.study.refusal(name, "has no value")
        return text

    def items(self, name: str) -> list[str]:
        return (
            self.study.warnings if name == "warnings" else [cell for row in self.study.table(name).rows for cell in row]
        )

    def stored_items(self, name: str) -> list[Stored]:
        """Return the stored values behind the texts that `items` gives."""
        if name == "warnings":
            return [*self.study.warnings]
        return [cell for row in self.study.table(name).values for cell in row]
