"""All that rests on private parts of Numba and llvmlite. `compiler` does without it if it fails.

A function that only kernels call gets no machine code of its own. Numba would optimise it and
generate that, and then do both again within each caller, at every level of calls.

A wide function may use the whole of the processor's vector registers. On Intel's processors with
AVX-512, LLVM keeps to half unless it is asked, which costs a loop of arithmetic a fifth.

Numba's files of compiled code have no checksum, so a damaged one ends every run or is executed, and
they share an index, which two processes can confuse. Here each signature has one, with a digest.
"""

import hashlib
import os
import pickle
import uuid
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import numba
from numba.core import caching, codegen, compiler, compiler_machinery, event, lowering, typed_passes
from numba.core.serialize import dumps

DIGEST_BYTES = 32
_WIDEST = '"prefer-vector-width"="512"'


def options(allocates: bool = True, inline: bool = False, wide: bool = False) -> dict[str, Any]:
    """The private options of `njit` for a function that is declared so."""
    own = {"forceinline": True} if inline else {"_nrt": allocates}
    return own | {"no_cfunc_wrapper": True, "pipeline_class": _WideCompiler if wide else _Compiler}


def first_element(context: Any, builder: Any, kind: Any, array: Any) -> Any:
    """LLVM's pointer to the data of an array."""
    return context.make_array(kind)(context, builder, array).data


def between_passes(call: Callable[[], None]) -> None:
    """Have the compiler make a call before each of its passes."""

    class Listener(event.Listener):
        def on_start(self, started: event.Event) -> None:
            call()

        def on_end(self, ended: event.Event) -> None:
            """The next pass calls again."""

    event.register("numba:run_pass", Listener())


def keep_on_disk(dispatcher: Any, on_miss: Callable[[], None]) -> Path | None:
    """Give a kernel its cache. Returns how its files' paths start; None if none can be written."""
    if not isinstance(dispatcher._cache, caching.NullCache):
        return None
    try:
        cache = dispatcher._cache = _Cache(dispatcher.py_func, on_miss)
    except RuntimeError:
        return None
    return Path(cache.cache_path, cache._impl.filename_base)


class _Part(codegen.JITCodeLibrary):
    """Code that is only ever linked into a kernel's."""

    def _optimize_final_module(self) -> None:
        """The kernel's is optimised, with this in it."""

    def _finalize_final_module(self) -> None:
        self._finalize_dynamic_globals()
        self._finalized = True


class _WideLower(lowering.Lower):
    def pre_lower(self) -> None:
        super().pre_lower()
        self.function.attributes.add("noinline")  # or its caller's width would hold
        set.add(self.function.attributes, _WIDEST)  # llvmlite's own `add` takes no such pairs


@compiler_machinery.register_pass(mutates_CFG=True, analysis_only=False)
class _Lowering(typed_passes.NativeLowering):
    _name = "sweep_kernels_lowering"

    def run_pass(self, state: Any) -> bool:
        if not state.flags.no_cpython_wrapper:
            return super().run_pass(state)
        context, state.flags.no_compile = state.targetctx, True
        state.library = _Part(context.codegen(), state.func_id.func_qualname)
        super().run_pass(state)
        # Callers look the code up by its entry point. Any built-in method of its own will do.
        state["cr"] = lowered = state["cr"]._replace(cfunc=object().__sizeof__)
        context.insert_user_function(lowered.cfunc, lowered.fndesc, [state.library])
        return True


@compiler_machinery.register_pass(mutates_CFG=True, analysis_only=False)
class _WideLowering(_Lowering):
    _name = "sweep_kernels_wide_lowering"
    lowering_class = _WideLower


class _Compiler(compiler.CompilerBase):
    """The usual passes, but for the one that writes LLVM's code."""

    lowering: Any = _Lowering

    def define_pipelines(self) -> list[Any]:
        passes = compiler.DefaultPassBuilder.define_nopython_pipeline(self.state)
        usual = typed_passes.NativeLowering
        passes.passes = [(self.lowering if one is usual else one, n) for one, n in passes.passes]
        passes.finalize()
        return [passes]


class _WideCompiler(_Compiler):
    """The same, for a wide function. A lane's result does not change."""

    lowering = _WideLowering


class _Probing:
    """Tries a folder once. On Windows `tempfile` retries a read-only one two billion times."""

    def ensure_cache_path(self: Any) -> None:
        folder = Path(self.get_cache_path())
        folder.mkdir(parents=True, exist_ok=True)
        probe = folder / f"{uuid.uuid4().hex[:16]}.tmp"
        probe.write_bytes(b"")
        with suppress(OSError):  # a virus scanner may hold it
            probe.unlink()


class _Located(caching.CompileResultCacheImpl):
    _locator_classes: Any = [  # noqa: RUF012
        type(locator.__name__, (_Probing, locator), {})
        for locator in caching.CompileResultCacheImpl._locator_classes
    ]


class _CheckedFiles:
    """A function's entries. One that is damaged is a miss, and one that cannot be kept is lost."""

    def __init__(self, folder: str, stem: str) -> None:
        self._folder, self._stem = Path(folder), stem

    def _path(self, key: Any) -> Path:
        digest = hashlib.sha256(repr((numba.__version__, key)).encode()).hexdigest()
        return self._folder / f"{self._stem}.{digest[:10]}.nbc"

    def load(self, key: Any) -> Any:
        try:
            content = self._path(key).read_bytes()
        except OSError:
            return None
        digest, payload = content[:DIGEST_BYTES], content[DIGEST_BYTES:]
        if hashlib.sha256(payload).digest() != digest:
            return None
        saved_key, data = pickle.loads(payload)
        return data if saved_key == key else None

    def save(self, key: Any, data: Any) -> None:
        payload, draft = dumps((key, data)), self._folder / f"{uuid.uuid4().hex[:16]}.tmp"
        try:
            draft.write_bytes(hashlib.sha256(payload).digest() + payload)
            os.replace(draft, self._path(key))
        finally:
            draft.unlink(missing_ok=True)

    def flush(self) -> None:
        for path in self._folder.glob(f"{self._stem}.*.nbc"):
            path.unlink(missing_ok=True)


class _Cache(caching.FunctionCache):
    """The cache of one kernel. Making it raises RuntimeError where no folder is writable."""

    _impl_class = _Located

    def __init__(self, function: Any, on_miss: Callable[[], None]) -> None:
        super().__init__(function)
        self._on_miss = on_miss
        self._cache_file = _CheckedFiles(self.cache_path, self._impl.filename_base)

    def load_overload(self, signature: Any, context: Any) -> Any:
        """The compiled kernel, or None. Whatever goes wrong here costs only the cache."""
        with suppress(Exception):
            if compiled := super().load_overload(signature, context):
                return compiled
        self._on_miss()
        return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        """Keep a compiled kernel if the disk allows. The run needs only the one in memory."""
        with suppress(Exception):
            super().save_overload(signature, compiled)
