"""The processors that we generate code for, and which of them this machine can stand in for."""

import functools
import hashlib
import platform
from typing import Any, NamedTuple

import llvmlite.binding as llvm

from .. import settings


class Processor(NamedTuple):
    name: str
    features: str = ""

    @property
    def label(self) -> str:
        digest = hashlib.sha256(self.features.encode()).hexdigest()[:8]
        return f"{self.name}-{digest}" if self.features else self.name


# The levels of the x86-64 ABI that we ship, best first, with all that each adds to the baseline.
_X86_LEVELS = {
    Processor("x86-64-v3"): (
        "avx avx2 bmi bmi2 cx16 f16c fma lzcnt movbe popcnt sahf sse3 sse4.1 sse4.2 ssse3 xsave"
    ),
    Processor("x86-64"): "",
}


def shipped_levels() -> dict[Processor, str]:
    is_x86 = platform.machine().lower() in ("x86_64", "amd64")
    return _X86_LEVELS if is_x86 else {Processor("generic"): ""}


def runnable_levels() -> list[Processor]:
    present = set(_host_features().split(","))
    levels = shipped_levels().items()
    return [level for level, needs in levels if {f"+{name}" for name in needs.split()} <= present]


def is_overridden() -> bool:
    return settings.text("CPU_NAME") is not None or settings.text("CPU_FEATURES") is not None


def host() -> Processor:
    """The one that Numba would compile for."""
    name, features = settings.text("CPU_NAME"), settings.text("CPU_FEATURES")
    if features is None:
        features = "" if name == "generic" else _host_features()
    return Processor(llvm.get_host_cpu_name() if name is None else name, features)


def target_machine(processor: Processor) -> Any:
    """With the relocation and code models under which LLVM's in-memory linker is at home."""
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    target = llvm.Target.from_triple(llvm.get_process_triple())
    relocation = {"x86": "static", "ppc": "pic"}.get(target.name[:3], "default")
    return target.create_target_machine(
        processor.name, processor.features, 3, relocation, "jitdefault", jit=True
    )


@functools.cache
def _host_features() -> str:
    try:
        features = llvm.get_host_cpu_features()
    except RuntimeError:
        return ""
    if settings.text("ENABLE_AVX") == "0":
        features.update({name: False for name in features if name.startswith("avx")})
    return features.flatten()
