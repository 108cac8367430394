"""Place students in activities: from a form's export and a sheet of sizes to a workbook.

Run it on your own files: python place_students.py placements.xlsx form.csv sizes.csv
The command line does the same:

    mwmlab solve form.csv --capacity sizes.csv --minimum sizes.csv -o placements.xlsx
"""

import sys
from pathlib import Path

import openpyxl
import pandas as pd

import mwmlab

HERE = Path(__file__).parent


def main(
    output: Path = Path("placements.xlsx"),
    form: Path = HERE / "form.csv",
    sheet: Path = HERE / "sizes.csv",
) -> None:
    choices = mwmlab.read_graph(form, format="choices")
    sizes = pd.read_csv(sheet, index_col="Activity")
    # A pair is (students, activities). As many as possible are placed, at the least sum of ranks.
    result = mwmlab.match(choices, capacity=(1, sizes["Max size"]), minimum=(0, sizes["Min size"]))
    mwmlab.verify(choices, result)

    book = openpyxl.Workbook()
    placements = book.active
    placements.append(["Student", "Activity", "Rank"])
    for student, activity, rank in result.to_dataframe().itertuples(index=False):
        placements.append([student[1], activity[1], rank])
    for side, name in result.unmatched:
        if side == "row":
            placements.append([name])
    for row in placements.rows:
        for cell in row:
            if isinstance(cell.value, str):
                cell.data_type = "s"  # A name from a form must never become a formula.
    book.save(output)

    for (side, name), partners in result.partners.items():
        if side == "column":
            print(f"{name}: {', '.join(str(student) for _, student in partners)}")
    print(f"The ranks add up to {result.weight}, and no placement does better. See {output}.")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:4]))
