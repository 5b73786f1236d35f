"""Reading and writing whole files, with plain refusals and no half-written output."""

import io
import secrets
import zipfile
from pathlib import Path

from pmpxl.errors import PmpxlError

MAX_FILE_BYTES = 1_000_000_000
MAX_UNPACKED_BYTES = 2_000_000_000
OLE_SIGNATURE = b"\xd0\xcf\x11\xe0"


def read_bytes(path: Path) -> bytes:
    if path.is_dir():
        raise PmpxlError(f"{path} is a folder. Name a file in it.")
    try:
        if path.stat().st_size > MAX_FILE_BYTES:
            raise PmpxlError(f"{path} is larger than {MAX_FILE_BYTES // 10**6:,} MB. Keep only the columns needed.")
        return path.read_bytes()
    except FileNotFoundError:
        raise PmpxlError(f"{path} does not exist. Check the name and the folder.") from None
    except OSError as error:
        raise PmpxlError(
            f"{path} cannot be read ({error.strerror}). Close it in any other program and try again."
        ) from None


def check_zip(content: bytes, label: str, limit: int) -> None:
    """Refuse what is not an intact, open Office package of a workable size, without unpacking it."""
    if content.startswith(OLE_SIGNATURE):
        raise PmpxlError(
            f"{label} has a password, or is in the old .xls or .doc format. Save a copy in the current "
            "format, without a password."
        )
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            unpacked = sum(member.file_size for member in archive.infolist())
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        raise PmpxlError(f"{label} is cut short, or is not an Office file. Copy or save it again.") from None
    if unpacked > limit:
        raise PmpxlError(f"{label} unpacks to more than {limit // 10**6:,} MB. Keep only the sheets needed.")


def check_target(path: Path, *, force: bool) -> None:
    """Refuse an output path before any long work is done for it."""
    if path.is_dir():
        raise PmpxlError(f"{path} is a folder. Name the file to write.")
    if not path.parent.is_dir():
        raise PmpxlError(f"The folder {path.parent} does not exist. Create it, or choose another.")
    if path.exists() and not force:
        raise PmpxlError(f"{path} already exists. Choose another name, or add --force to replace it.")


def write_bytes(path: Path, content: bytes) -> None:
    """Write beside the target and rename into place, so that a failure leaves the old file whole."""
    draft = path.with_name(f".pmpxl-{secrets.token_hex(4)}.tmp")
    try:
        try:
            draft.write_bytes(content)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise PmpxlError(
            f"{path} cannot be written ({error.strerror}). If it is open in Excel, close it; "
            "or choose another name or folder."
        ) from None


def make_folder(path: Path) -> None:
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise PmpxlError(f"The folder {path} cannot be made ({error.strerror}). Choose another.") from None


def remove(path: Path) -> None:
    try:
        path.unlink()
    except OSError as error:
        raise PmpxlError(f"{path} cannot be removed ({error.strerror}). Close Excel and try again.") from None
