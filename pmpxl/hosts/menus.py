"""The form in which a menu is given to Excel's ribbon and to LibreOffice."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple


class Entry(NamedTuple):
    """One button of the ribbon and the menu.

    `icon` is one of Office's own. With `choices`, a word and its label, the entry opens a list of them.
    """

    name: str
    label: str
    tip: str
    icon: str
    choices: Mapping[str, str] = {}

    @property
    def commands(self) -> dict[str, str]:
        """The label of each command that a click can send, such as "report.firm"."""
        return {f"{self.name}.{word}": label for word, label in self.choices.items()} or {self.name: self.label}


Menu = Mapping[str, Sequence[Entry]]  # the entries of each group, by its title
