"""What an import has to say."""

from collections import Counter

from app.planning.input.faults import BadInputError, Fault

# One wrong column is wrong in every row, so a hundred examples say it all.
MOST_LISTED = 100


class Findings:
    def __init__(self) -> None:
        self._warnings: dict[str, None] = {}
        self._faults: list[Fault] = []
        self._counts: Counter[str] = Counter()

    def warn(self, message: str) -> None:
        self._warnings[message] = None

    @property
    def warnings(self) -> list[str]:
        more = len(self._warnings) - MOST_LISTED
        last = [f"There are {more:,} more warnings."] if more > 0 else []
        return [*list(self._warnings)[:MOST_LISTED], *last]

    def add(self, fault: Fault) -> None:
        self._counts[fault.code] += 1
        if self._counts[fault.code] <= MOST_LISTED:
            self._faults.append(fault)

    def skip(self, code: str, count: int) -> None:
        """Count faults that would not be listed anyway."""
        self._counts[code] += max(0, count)

    def stop_on_faults(self) -> None:
        """Called between steps, as the next would stumble over the same causes."""
        if not self._faults:
            return
        unlisted = [
            Fault(
                code="more_faults",
                message=f"{count - MOST_LISTED:,} more faults of the kind {code}.",
                remedy="Mend them like those listed.",
            )
            for code, count in self._counts.items()
            if count > MOST_LISTED
        ]
        raise BadInputError(*self._faults, *unlisted)
