"""A station, a storm or a duration: one row of the named columns that run beside each other."""

from pmpxl.reports.study import Study


class Row:
    def __init__(self, study: Study, index: int) -> None:
        self._study, self.index = study, index

    @classmethod
    def having(cls, study: Study, column: str) -> list["Row"]:
        """List the rows that have a number in that column."""
        return [cls(study, index) for index, cell in enumerate(study.column(column)) if isinstance(cell, float)]

    @classmethod
    def highest(cls, study: Study, column: str) -> "Row":
        return max(cls.having(study, column), key=lambda row: row[column])

    def _number(self, column: str) -> float | None:
        if (area := self._study.book.names().get(column)) is None:
            return None
        return cell if isinstance(cell := self._study.book.read(area.row(self.index))[0][0], float) else None

    def has(self, column: str) -> bool:
        return self._number(column) is not None

    def __getitem__(self, column: str) -> float:
        if (number := self._number(column)) is None:
            raise self._study.refusal(column, "has no value")
        return number

    def text(self, column: str) -> str:
        """Read a cell as it is shown. It is empty for a column that the study's format lacks."""
        area = self._study.book.names().get(column)
        return "" if area is None else self._study.shown(area.row(self.index))

    def between(self, lower: str, upper: str) -> str:
        return f"{self.text(lower)} to {self.text(upper)}" if self.has(lower) else ""
