"""What a report compares: each setting of each algorithm is a variant.

A built-in stands beside the others with the settings that it ran with on most graphs. Of a user's
settings, the best has the least mean gap of those without failures.
"""

import json
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd

UNVERIFIED_MARK = "†"


@dataclass(frozen=True)
class Variant:
    """`label` is shared by the settings of one entry of the spec. `users` marks a user's own."""

    name: str
    label: str
    algorithm: str
    users: bool


def variants_in(runs: pd.DataFrame) -> list[Variant]:
    columns = runs[["variant", "label", "algorithm", "users"]].drop_duplicates("variant")
    return [Variant(*row) for row in columns.itertuples(index=False)]


def symbol(option: str) -> str:
    return "ε" if option == "epsilon" else option


def value_text(value: Any) -> str:
    return value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)


def setting_text(options: Mapping[str, Any]) -> str:
    return ", ".join(f"{symbol(key)} = {value_text(value)}" for key, value in options.items())


def varied_options(settings: list[dict[str, Any]]) -> list[str]:
    """The options that are not the same in all the settings."""
    options = dict.fromkeys(option for setting in settings for option in setting)
    return [key for key in options if len({repr(setting.get(key)) for setting in settings}) > 1]


def with_variants(runs: pd.DataFrame) -> pd.DataFrame:
    """Add each run's `variant`, and `main` for the settings that stand beside all the others.

    Those are all settings of a user's algorithm, and of a built-in the ones that ran on over half
    as many graphs as its most used one. A name says so if the runs had more than one thread.
    """
    reach = runs.groupby(["objective", "label", "parameters"])["graph"].transform("nunique")
    widest = reach.groupby([runs["objective"], runs["label"]]).transform("max")
    runs = runs.assign(main=runs["users"] | (2 * reach > widest), variant="")
    taken: Counter[str] = Counter()
    for label, own in runs.groupby("label", sort=False):
        varied = varied_options(own.drop_duplicates("parameters")["options"].tolist())
        main = own.loc[own["main"], "parameters"].unique().tolist()
        for parameters, alike in own.groupby("parameters", sort=False):
            options = alike["options"].iloc[0]
            shown = {key: options[key] for key in varied if key in options and main != [parameters]}
            if (threads := alike["threads"].max()) > 1:
                shown["threads"] = int(threads)
            name = label + ("" if alike["verified"].all() else UNVERIFIED_MARK)
            if shown:
                name = f"{name} ({setting_text(shown)})"
            # The number 1 and the text "1" read the same.
            taken[name] += 1
            runs.loc[alike.index, "variant"] = f"{name} #{taken[name]}".removesuffix(" #1")
    return runs
