"""Where mwmlab keeps what it can rebuild or fetch again."""

import os
from pathlib import Path

import platformdirs


def cache_root() -> Path:
    return Path(os.environ.get("MWMLAB_CACHE") or platformdirs.user_cache_dir("mwmlab"))
