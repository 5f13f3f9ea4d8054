"""What a translation has to tell: errors, warnings, and the lines of the sheet _Import."""

from collections import defaultdict
from dataclasses import dataclass, field

from esm_xl.data.import_notes import Note
from esm_xl.data.problems import InputError, Problem, warning
from esm_xl.importing.places import Where, error_at

MOST_NAMED = 150
"""Names in one list on the sheet."""


@dataclass
class Log:
    warnings: list[Problem]
    errors: list[Problem] = field(default_factory=list)
    rules: dict[str, str] = field(default_factory=dict)
    changes: list[Note] = field(default_factory=list)
    """What was merged, switched off or renamed."""
    fates: dict[str, list[str]] = field(default_factory=lambda: defaultdict(list))
    """By parameter, what became of it."""

    def warn(self, code: str, message: str) -> None:
        self.warnings.append(warning(code, None, message))

    def cannot_carry(self, where: Where, message: str) -> None:
        self.errors.append(error_at(where, "import-unsupported", message))

    def became(self, parameters: str, fate: str) -> None:
        """`parameters` are separated by spaces."""
        for name in parameters.split():
            if fate not in self.fates[name]:
                self.fates[name].append(fate)

    def stop_at_errors(self) -> None:
        if self.errors:
            raise InputError(self.errors)
