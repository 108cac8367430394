"""Give each treated subject of a made-up study a control with like covariates, as in Rosenbaum's
optimal matching. Older and sicker people were treated more often, so the raw groups differ.
"""

import numpy as np
import pandas as pd

import mwmlab

TRUE_EFFECT = -5.0
COVARIATES = ["age", "weight", "pressure"]


def make_subjects(count: int = 4000) -> pd.DataFrame:
    rng = np.random.default_rng(0)
    age, weight = rng.normal(55, 10, count), rng.normal(80, 12, count)
    pressure = 90 + 0.5 * age + 0.2 * weight + rng.normal(0, 10, count)
    is_treated = rng.random(count) < 1 / (1 + np.exp(12.8 - 0.05 * age - 0.063 * pressure))
    later = pressure + 0.2 * age + TRUE_EFFECT * is_treated + rng.normal(0, 3, count)
    columns = {"age": age, "weight": weight, "pressure": pressure, "later": later}
    names = [f"S{number:04}" for number in range(count)]
    return pd.DataFrame(columns | {"treated": is_treated}, names)


def main() -> dict[str, float]:
    subjects = make_subjects()
    treated, controls = subjects[subjects.treated], subjects[~subjects.treated]
    # Whitened covariates make the Euclidean distance the Mahalanobis distance.
    whiten = np.linalg.cholesky(np.linalg.inv(subjects[COVARIATES].cov()))
    points = mwmlab.Points(treated[COVARIATES] @ whiten, controls[COVARIATES] @ whiten)

    # Greedy takes the heaviest edge first, so it gets closeness, as a list of all pairs.
    closeness = points.weight.max() + 1 - points.weight
    results = {
        "greedy": mwmlab.match(
            mwmlab.Graph.from_edges(points.u, points.v, closeness, labels=points.labels), "greedy"
        ),
        "exact": mwmlab.match(points, objective="min-weight-max-size"),
    }
    raw = treated.later.mean() - controls.later.mean()
    print(f"{len(treated)} treated, {len(controls)} controls; the true effect is {TRUE_EFFECT}")
    print(f"unmatched: effect {raw:.2f}")
    distances = {}
    for name, result in results.items():
        first = subjects.loc[[subject for (_, subject), _ in result.pairs]]
        second = subjects.loc[[subject for _, (_, subject) in result.pairs]]
        gaps = (first[COVARIATES].to_numpy() - second[COVARIATES].to_numpy()) @ whiten
        distances[name] = np.linalg.norm(gaps, axis=1).mean()
        effect = first.later.mean() - second.later.mean()
        print(f"{name}: effect {effect:.2f}, mean distance in a pair {distances[name]:.4f}")
    return {name: -distance for name, distance in distances.items()}


if __name__ == "__main__":
    main()
