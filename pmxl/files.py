"""Reading and writing whole files, so that no command loses one or leaves half of one behind."""

import io
import os
import zipfile
from collections.abc import Iterable, Mapping
from pathlib import Path

from pmxl import limits
from pmxl.errors import InputError

_MB = 2**20


def shipped(folder: str) -> Path:
    """The `vba` or `workbooks` folder: inside an installed package, and beside it in a checkout."""
    package = Path(__file__).resolve().parent
    installed = package / "shipped" / folder
    return installed if installed.is_dir() else package.parent / folder


def read_file(path: Path) -> bytes:
    """A user's file, unless it is too large as it stands or once unzipped."""
    if path.is_dir():
        raise InputError(f"{path} is a folder, not a file.")
    try:
        with path.open("rb") as file:
            # A pipe has no size, so the read is bounded too.
            too_large = os.fstat(file.fileno()).st_size > limits.FILE_BYTES
            content = b"" if too_large else file.read(limits.FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from error
    if too_large or len(content) > limits.FILE_BYTES:
        raise InputError(f"{path} is larger than the limit of {limits.FILE_BYTES // _MB} MB.")
    if content.startswith(b"PK\x03\x04") and _unzipped_size(path, content) > limits.UNZIPPED_BYTES:
        raise InputError(f"{path} unzips to more than the limit of {limits.UNZIPPED_BYTES // _MB} MB.")
    return content


def _unzipped_size(path: Path, content: bytes) -> int:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            return sum(member.file_size for member in archive.infolist())
    except (zipfile.BadZipFile, NotImplementedError, ValueError, OverflowError) as error:
        raise InputError(f"{path} is damaged: it is not a complete workbook.") from error


def check_outputs(outputs: Iterable[Path], *, inputs: Iterable[Path] = (), force: bool = False) -> None:
    """Refuse, before any work is done, to write over an input, or over another file without `force`."""
    existing_inputs = [path for path in inputs if path.exists()]
    for path in outputs:
        if not path.parent.is_dir():
            raise InputError(f"Cannot write {path}: the folder {path.parent} does not exist.")
        if not path.exists():
            continue
        if not path.is_file():
            raise InputError(f"Cannot write {path}: it is not a file.")
        if any(path.samefile(source) for source in existing_inputs):
            raise InputError(f"{path} is the input, which pmxl never overwrites. Choose another name.")
        if not force:
            raise InputError(f"{path} already exists. Add --force to replace it, or choose another name.")


def check_suffix(output: Path, suffix: str, whose: str) -> None:
    """`whose` follows "the name" in the message, as in "of a review"."""
    if output.suffix.lower() != suffix.lower():
        raise InputError(f"Cannot write {output}: the name {whose} must end in {suffix}.")


def write_files(contents: Mapping[Path, bytes]) -> None:
    """Write each file whole or not at all. None is moved into place until all are on disk."""
    drafts = {path: path.with_name(f".pmxl-{os.getpid()}-{n}.tmp") for n, path in enumerate(contents)}
    try:
        for path, draft in drafts.items():
            draft.write_bytes(contents[path])
        for path, draft in drafts.items():
            draft.replace(path)
    except OSError as error:
        hint = " If it is open in another program, close it." if isinstance(error, PermissionError) else ""
        raise InputError(f"Cannot write {path}: {error.strerror}.{hint}") from error
    finally:
        for draft in drafts.values():
            if draft.exists():
                draft.unlink()
