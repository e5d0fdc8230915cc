"""Time the import of long origin-destination lists, each in a process of its own."""

import io
import multiprocessing
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from app.files.readers.file import File
from app.files.readers.importing import import_files, read_options
from app.files.writers.spreadsheets import workbook_of
from app.planning.limits import MEGABYTE
from app.service.settings import Settings
from benchmarks.runs import peak_megabytes

# Nodes, and the form of the file. Each pair of nodes is a row.
_CASES = [(250, "csv"), (500, "csv"), (1000, "csv"), (1000, "utf-16"), (500, "xlsx")]


def main() -> None:
    context = multiprocessing.get_context("spawn")
    print("| rows | form | file | seconds | peak memory |\n| ---: | --- | ---: | ---: | ---: |")
    with TemporaryDirectory() as folder:
        for size, form in _CASES:
            path = Path(folder, f"demand.{'xlsx' if form == 'xlsx' else 'csv'}")
            with ProcessPoolExecutor(1, context, max_tasks_per_child=1) as pool:
                pool.submit(_write, path, size, form).result()
                seconds, megabytes = pool.submit(_measure, path, size).result()
            file = f"{path.stat().st_size / MEGABYTE:.0f} MB"
            print(f"| {size**2:,} | {form} | {file} | {seconds:.1f} | {megabytes:.0f} MB |")


def _write(path: Path, size: int, form: str) -> None:
    """`utf-16` also has semicolons, decimal commas and points between thousands."""
    random = np.random.default_rng(0)
    demand, distance = random.uniform(0, 5000, (2, size, size)).round(2)
    np.fill_diagonal(distance, 0)
    header = ("origin", "destination", "demand", "distance")
    rows = (
        (f"N{i:04}", f"N{j:04}", float(demand[i, j]), float(distance[i, j]))
        for i, j in np.ndindex(size, size)
    )
    if form == "xlsx":
        path.write_bytes(workbook_of({"demand": [header, *rows]}))
        return
    text = io.StringIO()
    if form == "csv":
        text.writelines(",".join(map(str, row)) + "\n" for row in [header, *rows])
        path.write_text(text.getvalue())
        return
    text.write(";".join(header) + "\n")
    text.writelines("{};{};{:,.2f};{:,.2f}\n".format(*row) for row in rows)
    path.write_text(text.getvalue().translate(str.maketrans(",.", ".,")), encoding=form)


def _measure(path: Path, size: int) -> tuple[float, float]:
    started = time.perf_counter()
    imported = import_files([File(path.name, path.read_bytes())], read_options({}), Settings())
    seconds = time.perf_counter() - started
    if len(imported.network.nodes) != size:
        raise SystemExit(f"{len(imported.network.nodes)} nodes were read, not {size}.")
    return seconds, peak_megabytes()


if __name__ == "__main__":
    main()
