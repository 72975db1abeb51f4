"""What a user may say about a pipe list."""

from dataclasses import dataclass


@dataclass(frozen=True)
class ListOptions:
    """The values of --schedule, --pipe-column, --pipe-unit, --material and --sizes, as typed."""

    schedule: str | None = None
    columns: tuple[str, ...] = ()
    unit: str | None = None
    material: str | None = None
    sizes: str | None = None
