"""The errors that reach a user."""

from typing import Self

from beltcad.findings import Code, Remedy, failure


class BeltcadError(Exception):
    """Something beltcad cannot do, said in words for the user."""


class InputError(BeltcadError, ValueError):
    """The input is wrong. Each of `problems` names a key and its cure."""

    def __init__(self, *problems: str) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(self.problems)


class Impossible(BeltcadError):
    """The input is well formed but asks for what cannot work. It ends as a failed check."""

    place: complex | None = None  # of the trouble in the layout, where it lies between pulleys

    def __init__(self, code: Code, subject: str, message: str, remedy: Remedy = None) -> None:
        super().__init__(code, subject, message, remedy)
        self.finding = failure(code, subject, message, remedy)

    def advising(self, advice: str) -> Self:
        """Its message so far becomes the cause, and this follows it."""
        cause = self.finding.message
        self.finding = self.finding._replace(message=f"{cause}: {advice}", cause=cause)
        return self

    def at(self, place: complex) -> Self:
        self.place = place
        return self

    def __str__(self) -> str:
        return self.finding.message
