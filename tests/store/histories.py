"""Random histories of a store. After each step it gives the right values or a refusal.

Many more than the tests try: python -m tests.store.histories folder 0 900, or s3 900 1000.
"""

import json
import random
import sys
import tempfile
import warnings
from collections import Counter
from contextlib import ExitStack, suppress
from functools import cache
from pathlib import Path

import fsspec
import numpy as np
import pytest
import xarray as xr

import sweep
from sweep.store import journal
from sweep.store.blocks import Writer
from sweep.store.places import place_of
from sweep.store.reader import finished_store
from tests.store import small
from tests.store.mock_s3 import mock_s3
from tests.studies import files

STEPS = {
    "run": 2, "overwrite": 2, "interrupt": 4, "copy_over": 3, "damage": 5, "resume": 3,
    "repair": 3, "straggle": 1, "append": 1,
}  # fmt: skip


@cache
def snapshot(name, state):
    """The files of a study's store: finished, interrupted, or as format 1 has them."""
    with tempfile.TemporaryDirectory() as folder:
        if name == "log":
            small.unpack_log_store(folder)
        elif state == "finished":
            small.run(name, folder)
        else:
            small.interrupt(name, folder)
        return {Path(key).as_posix(): content for key, content in files(folder).items()}


def is_same(found, right, name):
    """A format 1 store has another release's last bits."""
    if found.dtype == object:
        return found.tolist() == right.tolist()
    rounding = 1e-10 * (name == "log")
    return found.shape == right.shape and np.allclose(found, right, rounding, 0, equal_nan=True)


class History:
    """`possible` names the studies that the store may now hold, and `last` the one to resume."""

    def __init__(self, seed, url):
        self.chance, self.url, self.counts, self.told = random.Random(seed), url, Counter(), []
        self.files, self.root = fsspec.url_to_fs(url, use_listings_cache=False)
        self.possible, self.last, self.stragglers = set(), self.any_study(), []

    def any_study(self):
        return self.chance.choice(list(small.CONFIGS))

    def put(self, contents):
        paths = {f"{self.root}/{key}": content for key, content in contents.items()}
        for path in paths if "s3" not in self.files.protocol else ():
            Path(path).parent.mkdir(parents=True, exist_ok=True)
        self.files.pipe(paths)

    def write(self, name, overwrite):
        self.told.append(name)
        self.possible.add(name)
        small.run(name, self.url, overwrite)
        self.possible, self.last = {name}, name
        self.require_sound()

    def run(self):
        self.write(self.any_study(), overwrite=False)

    def overwrite(self):
        self.write(self.any_study(), overwrite=True)

    def resume(self):
        self.write(self.last, overwrite=False)

    def interrupt(self):
        """At any write, by Ctrl-C or a kill, and now and then with deletes that do nothing."""
        chance, name, real = self.chance, self.any_study(), Writer.__call__
        early, killed = chance.random() < 0.3, chance.random() < 0.5
        after = chance.randrange(chance.choice([4, 150]) if early else 8)
        with ExitStack() as stack:
            patch = stack.enter_context(pytest.MonkeyPatch.context())
            patch.setattr(journal, "PAGE_SECONDS", chance.choice([0, 5]))
            patch.setattr(Writer, "__call__", lambda *c: self.stragglers.append(c) or real(*c))
            if chance.random() < 0.3:
                kind, remove = type(place_of(self.url)), type(place_of(self.url)).remove
                patch.setattr(kind, "remove", lambda p, key: "lock" in key and remove(p, key))
            stack.enter_context(small.stopping(self.url, after, not early, killed))
            stack.enter_context(suppress(KeyboardInterrupt))
            self.told.append(f"{name} at {after}")
            self.possible.add(name)
            self.last = name
            small.run(name, self.url, overwrite=True)

    def straggle(self):
        """A task of a run that has ended goes on. It must change nothing."""
        if self.stragglers:
            writer, number = self.chance.choice(self.stragglers)
            with pytest.raises(sweep.SweepError, match="lost its lock"):
                Writer(writer.store, writer.evaluator, None)(number)

    def copy_over(self):
        name, share = self.any_study(), self.chance.choice([1, 1, 0.9, 0.2])
        contents = snapshot(name, self.chance.choice(["finished", "interrupted"]))
        self.told.append(f"{share} of {name}")
        self.put({k: contents[k] for k in sorted(contents) if self.chance.random() < share})
        self.possible.add(name)
        self.last = name

    def damage(self):
        keys = sorted(path[len(self.root) + 1 :] for path in self.files.find(self.root))
        for _ in range(self.chance.choice([1, 1, 2, 4])):
            end = self.chance.choice(["zarr.json", "index/", "shear_fraction/", "deflection/", ""])
            if chosen := [key for key in keys if key.startswith(end) and "ratio" not in key]:
                keys.remove(key := self.chance.choice(chosen))
                self.spoil(key, self.chance.choice(["delete", "cut", "flip", "flip", "swap"]))

    def spoil(self, key, harm):
        self.told.append(f"{harm} {key}")
        content = bytearray(self.files.cat_file(f"{self.root}/{key}"))
        if harm == "delete" or not content:
            self.files.rm_file(f"{self.root}/{key}")
        elif harm == "swap":
            self.possible.add(name := self.any_study())
            self.put({key: snapshot(name, "finished").get(key, b"")})
        elif harm == "cut":
            self.put({key: bytes(content[: self.chance.randrange(len(content))])})
        else:
            content[self.chance.randrange(len(content))] ^= 1 << self.chance.randrange(8)
            self.put({key: bytes(content)})

    def repair(self):
        sweep.verify(self.url, repair=True, workers=1)
        self.require_sound()

    def append(self):
        if sweep.verify(self.url, workers=1).empty and not self.files.exists(f"{self.root}/ratio"):
            xr.Dataset({"ratio": ("mine", [1.0, 2.0])}).to_zarr(self.url, mode="a")
            self.require_sound()

    def read(self):
        """Read the store whole. It must hold a possible study, and that study's values."""
        store = finished_store(self.url)
        configs = {small.study(name).config: name for name in small.CONFIGS}
        name = "log" if store.manifest.format_version == 1 else configs[store.attributes["config"]]
        assert name in self.possible
        assert sweep.count(self.url, 0.05, workers=1) == small.above(name)
        right = small.expected(name).variables
        assert store.fields.keys() == right.keys()
        for key, field in store.fields.items():
            for number in [0] if field.is_coordinate else range(len(store.plan)):
                if field.is_coordinate:
                    assert is_same(store.coordinate(key), right[key].values, name), key
                elif field.belongs_to(store.plan.place(number)):
                    part = right[key].values[field.own(store.plan.slices(number))]
                    assert is_same(store.read(number, [key])[key], part, name), key
        return name

    def require_sound(self):
        try:
            assert sweep.verify(self.url, workers=1).empty
            name = self.read()
        except sweep.SweepError as error:
            raise AssertionError("a store that was just made sound is refused") from error
        self.is_read = True
        if self.chance.random() < 0.1:
            small.assert_holds(xr.open_zarr(self.url, chunks=None, drop_variables="ratio"), name)

    def look(self):
        try:
            if not self.is_read:
                self.read()
            self.counts["readings right"] += 1
        except sweep.SweepError:
            self.counts["readings refused"] += 1

    def play(self, steps):
        chosen = self.chance.choices(list(STEPS), list(STEPS.values()), k=steps)
        for step in [self.chance.choice(["copy_over", "interrupt", "resume"]), *chosen, "resume"]:
            self.told.append(step.upper())
            self.is_read = False
            try:
                getattr(self, step)()
                ending = "right"
            except sweep.SweepError:
                ending = "refused"
            self.counts[f"steps {'done' if ending == 'right' else ending}"] += 1
            self.look()
        self.counts[f"histories ending {ending}"] += 1
        if ending == "refused":
            self.recover()

    def recover(self):
        """Overwriting works, unless too little is left to tell that the files are ours."""
        try:
            self.write(self.last, overwrite=True)
        except sweep.SweepError as error:
            if "not a store" not in str(error) and "not ours" not in str(error):
                raise
            self.counts["left as not ours"] += 1


def play(seed, folder, steps=4):
    """One history in a folder or below a URL. Return how often what came about."""
    history = History(seed, f"{folder}/{seed}.zarr")
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Consolidated metadata|Object at|Failed to open Zarr")
        try:
            history.play(steps)
        except Exception as error:
            error.add_note(f"history {seed}: {history.told}")
            raise
    if "s3" in history.files.protocol and history.files.exists(history.root):  # it slows moto
        history.files.rm(history.root, recursive=True)
    return history.counts


if __name__ == "__main__":
    kind, seeds = sys.argv[1], range(*map(int, sys.argv[2:]))
    with mock_s3() if kind == "s3" else tempfile.TemporaryDirectory() as made:
        where = "s3://studies" if kind == "s3" else made
        print(json.dumps(sum((play(seed, where) for seed in seeds), Counter()), sort_keys=True))
