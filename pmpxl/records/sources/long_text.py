"""A faster reader for a long text file, in which every line after the head has an ISO date in one column.

No Python object is made for each cell. Anything irregular is a `ValueError`, at which the plain way takes over.
"""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from pmpxl.records.layouts import dates
from pmpxl.records.sources.grid import Coded, Grid, Texts, coded

_PIECE_BYTES, _LONGEST_CELL = 1_000_000, 1000
_QUOTE, _LINE_END = b'"\n'


def _pieces(content: bytes, start: int) -> Iterator[bytes]:
    """Cut the content into pieces of whole lines, each with its line end."""
    while start < len(content):
        stop = content.find(b"\n", start + _PIECE_BYTES) + 1 or len(content)
        yield content[start:stop] if content[stop - 1] == _LINE_END else content[start:stop] + b"\n"
        start = stop


def _columns(piece: bytes, separator: str, width: int) -> Iterator[NDArray[np.bytes_]]:
    """Split some lines into columns of cells, without their quotation marks. A short line ends in empty cells."""
    characters, has_quotes = np.frombuffer(piece + bytes(_LONGEST_CELL), np.uint8), _QUOTE in piece
    is_separator = characters == ord(separator)
    if has_quotes:
        is_separator &= ~np.logical_xor.accumulate(characters == _QUOTE)
    ends = np.flatnonzero(is_separator | (characters == _LINE_END))
    starts = np.append(0, ends[:-1] + 1)
    last_cells = np.flatnonzero(characters[ends] == _LINE_END)
    first_cells = np.append(0, last_cells[:-1] + 1)
    if has_quotes:
        is_quoted = (characters[starts] == _QUOTE) & (characters[ends - 1] == _QUOTE) & (ends - starts > 1)
        if 2 * is_quoted.sum() != piece.count(_QUOTE):
            raise ValueError("a quotation mark is not at the end of a cell")
        starts, ends = starts + is_quoted, ends - is_quoted
    lengths = ends - starts
    if (last_cells - first_cells).max() >= width or lengths.max() > _LONGEST_CELL:
        raise ValueError("a line or a cell is too long")
    for column in range(width):
        cells = np.minimum(first_cells + column, last_cells)
        own_lengths = lengths[cells] * (cells == first_cells + column)
        size = max(8, own_lengths.max())
        from_each_byte = np.ndarray(len(piece), f"S{size}", characters, strides=1)
        texts = from_each_byte[starts[cells]]
        if own_lengths.min() < size:  # blank what follows each cell
            texts.view(np.uint8)[:] *= np.tri(size + 1, size, -1, np.uint8).take(own_lengths, axis=0).ravel()
        yield texts


def _coded(texts: NDArray[np.bytes_]) -> Coded:
    """Code a column by its distinct texts. Texts of up to eight bytes are compared as numbers, which is faster."""
    codes, distinct = coded(texts.view(np.uint64) if texts.itemsize == 8 else texts.astype(object))
    spellings = distinct.view("S8") if texts.itemsize == 8 else distinct
    return codes, np.array([each.decode("utf-8") for each in spellings.tolist()], dtype=object)


def _under(top: Texts, pieces: list[Coded]) -> Coded:
    """Join a column's head and its pieces into one coded column."""
    shared, distinct = coded(np.concatenate([*(known for _, known in pieces), top]))
    *of_pieces, of_top = np.split(shared, np.cumsum([known.size for _, known in pieces]))
    return np.concatenate([of_top, *(new[codes] for new, (codes, _) in zip(of_pieces, pieces, strict=True))]), distinct


def read(place: str, top: Texts, content: bytes, start: int, separator: str) -> Grid:
    """Read a long file into a grid.

    `top` are the head's cells, and the rest of the lines are the `content` from `start`.
    """
    column = [bool(dates.iso_spelling(cell)) for cell in top[-1]].index(True)
    example, width = top[-1, column], top.shape[1]
    times, others = [], {index: list[Coded]() for index in range(width) if index != column}
    for piece in _pieces(content, start):
        for index, texts in enumerate(_columns(piece, separator, width)):
            if index == column:
                times.append(dates.iso_times(texts, example))
            else:
                others[index].append(_coded(texts))
    cells = np.empty((len(top) + sum(map(len, times)), width), dtype=object, order="F")
    grid = Grid(place, cells, times={column: np.concatenate(times)}, separator=separator)
    cells[: len(top), column], cells[len(top) :, column] = top[:, column], example
    for index, pieces in others.items():
        codes, distinct = grid.coded[index] = _under(top[:, index], pieces)
        cells[:, index] = distinct[codes]
    return grid
