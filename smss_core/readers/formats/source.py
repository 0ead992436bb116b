"""One file on its way to becoming tables."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from smss_core.readers.files import File, InputBudget
from smss_core.readers.formats.decoding import decode
from smss_core.readers.recipe import Reading

HEAD = 20_000
HeaderTest = Callable[[Sequence[str]], bool]


@dataclass
class Source:
    """A file, how to read it, and its text, which is decoded only if a format asks for it.

    `budget` is for what a format unpacks, and `is_known_header` tells the header row of a known export.
    `log` is the write-ahead log that came with a database.
    """

    file: File
    reading: Reading
    budget: InputBudget
    is_known_header: HeaderTest = field(default=lambda row: False)
    log: bytes = b""
    notes: list[str] = field(default_factory=list)

    @property
    def name(self) -> str:
        return self.file.name

    @property
    def suffix(self) -> str:
        return self.name.rpartition(".")[2].lower()

    @cached_property
    def text(self) -> str:
        text, notes = decode(self.file, self.reading.encoding)
        self.notes += notes
        return text

    @cached_property
    def head(self) -> str:
        """The start of the text, which is enough to tell its format."""
        return self.text[:HEAD]
