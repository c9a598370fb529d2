"""Files that appear whole or not at all."""

import contextlib
import os
import shutil
import uuid
from collections.abc import Iterator
from typing import BinaryIO

Path = str | os.PathLike[str]


@contextlib.contextmanager
def whole_file(path: Path) -> Iterator[BinaryIO]:
    target = os.path.realpath(path)
    if os.path.exists(path) and not os.path.isfile(target):  # A device or a pipe.
        with open(path, "ab") as stream:
            yield stream
        return
    temporary = os.path.join(os.path.dirname(target), f".batchsim-{uuid.uuid4().hex}")
    try:
        with open(temporary, "xb") as file:
            yield file
        if os.path.exists(target):
            shutil.copymode(target, temporary)
            with contextlib.suppress(PermissionError):
                os.chown(temporary, os.stat(target).st_uid, os.stat(target).st_gid)
        os.replace(temporary, target)
    finally:
        with contextlib.suppress(FileNotFoundError):
            os.unlink(temporary)


def write_text(path: Path, text: str) -> None:
    with whole_file(path) as file:
        file.write(text.encode())
