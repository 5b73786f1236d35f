"""Reading and writing whole files, with plain refusals and no half-written output."""

import errno
import io
import secrets
import shutil
import stat
import zipfile
from pathlib import Path

from pmpxl.errors import PmpxlError

MAX_FILE_BYTES = 1_000_000_000
MAX_UNPACKED_BYTES = 2_000_000_000
OLE_SIGNATURE = b"\xd0\xcf\x11\xe0"
_CURES = {
    errno.ENOSPC: "Make room on the disk, or choose another.",
    errno.EDQUOT: "Make room on the disk, or choose another.",
    errno.EFBIG: "Choose a disk that takes larger files.",
    errno.ENAMETOOLONG: "Give a shorter name.",
    errno.EINVAL: "Give a shorter name, with no mark such as ? or * in it.",
    errno.ELOOP: "It is a link that leads back to itself. Give another name.",
    errno.EROFS: "Choose a disk that can be written to.",
    errno.EPIPE: "The program that was reading it stopped before the end.",
}


def failure(what: object, done: str, error: OSError, usual_cure: str) -> PmpxlError:
    """Make the refusal for something that could not be `done`, with the system's reason and the cure that fits it."""
    return PmpxlError(
        f"{what} cannot be {done} ({error.strerror or error}). {_CURES.get(error.errno or 0, usual_cure)}"
    )


def read_bytes(path: Path) -> bytes:
    try:
        if path.is_dir():
            raise PmpxlError(f"{path} is a folder. Name a file in it.")
        if path.stat().st_size > MAX_FILE_BYTES:
            raise PmpxlError(f"{path} is larger than {MAX_FILE_BYTES // 10**6:,} MB. Keep only the columns needed.")
        return path.read_bytes()
    except FileNotFoundError:
        raise PmpxlError(f"{path} does not exist. Check the name and the folder.") from None
    except OSError as error:
        raise failure(path, "read", error, "Close it in any other program and try again.") from None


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


def are_one(path: Path, other: Path) -> bool:
    """Whether two paths lead to one existing file, through a link or by another spelling."""
    try:
        return path.samefile(other)
    except OSError:
        return False


def _replaceable(path: Path) -> bool:
    """Return whether a file of that name exists, and refuse one that must not be replaced."""
    try:
        mode = path.stat().st_mode
    except (FileNotFoundError, NotADirectoryError):
        return False
    except OSError as error:
        raise failure(path, "written", error, "Choose another name or folder.") from None
    if not stat.S_ISREG(mode):
        raise PmpxlError(f"{path} is a {'folder' if stat.S_ISDIR(mode) else 'device or pipe'}. Name the file to write.")
    if not mode & (stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH):
        raise PmpxlError(f"{path} is read-only. Choose another name, or make it writable first.")
    return True


def check_target(path: Path, *, force: bool) -> None:
    """Refuse an output path before any long work is done for it."""
    if _replaceable(path) and not force:
        raise PmpxlError(f"{path} already exists. Choose another name, or add --force to replace it.")
    if not (folder := path.resolve().parent if path.is_symlink() else path.parent).is_dir():
        raise PmpxlError(f"The folder {folder} does not exist. Create it, or choose another.")


def write_bytes(path: Path, content: bytes) -> None:
    """Write beside the target and rename into place, so that a failure leaves the old file whole.

    A link is followed, and a file that is replaced keeps its permissions.
    """
    exists = _replaceable(path)
    target = path.resolve() if path.is_symlink() else path
    draft = target.with_name(f".pmpxl-{secrets.token_hex(4)}.tmp")
    try:
        try:
            draft.write_bytes(content)
            if exists:
                shutil.copymode(target, draft)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        cure = "If it is open in Excel, close it; or choose another name or folder."
        raise failure(path, "written", error, cure) from None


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
