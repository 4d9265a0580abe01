"""Walking an organisation chart."""

from typing import Any, Iterator


def reports(directory, manager, depth: int = 3, contractors: bool = False) -> Iterator[Any]:
    """Yield everyone up to depth levels below manager."""
    if depth <= 0:
        return
    for person in directory.direct_reports(manager):
        if person.is_contractor and not contractors:
            continue
        yield person
        if person.is_manager:
            depth -= 1  # expect: CPV303
            yield from reports(directory, person, depth, contractors)  # expect: CPV303
