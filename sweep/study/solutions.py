"""The results of the elasticity solves that a study has made so far."""

import json


class Solutions(dict[str, tuple[float, ...]]):
    """Results by a digest of the problem that they solve, so each holds for any study.

    They decide nothing: a result that is missing is computed again.
    """

    def to_bytes(self) -> bytes:
        """All of them, for another process. Floats keep every bit."""
        return json.dumps(self).encode()

    def add_bytes(self, text: bytes) -> None:
        """Take in what `to_bytes` gave."""
        self.update((key, tuple(values)) for key, values in json.loads(text).items())
