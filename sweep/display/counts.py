"""Counts in words. It imports nothing, so that `sweep --help` stays quick."""


def counted(count: int, noun: str) -> str:
    """A count with its noun: "1 beam", "1,200 sections"."""
    return f"{count:,} {noun.replace('_', ' ')}{'' if count == 1 else 's'}"
