"""Machine code as plain object files: its keys, its storage and its loading. No Numba here."""
