"""Machine code as plain object files: its keys, its storage and its loading. No Numba here.

Each kernel, for each combination of argument types, becomes one file, which llvmlite loads. Where
object files are not ELF, loading one imports Numba.

Numba's own cache would not do for shipping. Its entries serve only the release that wrote them, and
pip builds in an environment that may hold another release than the user's. They also need Numba
imported, its dispatcher is slower on tuples of arrays, and it misses an edit to a function that a
kernel calls.

A file is used only if these match, and otherwise the kernel is compiled:

- the sources, by their `fingerprint`;
- the interpreter's version, ABI and platform, and NumPy's major version;
- the processor: shipped code is for `x86-64-v3` and plain `x86-64`, or elsewhere for the generic
  processor, and cached code is for the exact model and features;
- a checksum, which guards against damage but not against someone who can write to the folder.
"""
