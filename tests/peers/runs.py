"""What the service and every peer report."""

from dataclasses import dataclass

LOOP_STEPS = 30


@dataclass(frozen=True)
class Run:
    """`seconds` has one entry for a solve, and one for each plan but the first of a closed loop."""

    seconds: list[float]
    values: list[float]
    is_solved: bool

    def agrees_with(self, other: "Run") -> bool:
        """Whether both found the same local answer."""
        return len(self.values) == len(other.values) and all(
            abs(own - theirs) <= 1e-3 * max(1, abs(own)) for own, theirs in zip(self.values, other.values, strict=True)
        )
