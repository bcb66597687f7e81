"""Makes the runs that some cells need, on all cores, and keeps each as it ends."""

from __future__ import annotations

import math
import sys
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import as_completed
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from tqdm import tqdm

from nao_gait.benchmarks.figure import Cell, Figure, Variant
from nao_gait.benchmarks.run_file import AT_LEAST, MOST_ROWS, Row, read_rows, write_rows
from nao_gait.errors import UserError
from nao_gait.parallel import workers
from nao_gait.resources import write_new
from nao_gait.signals import Array

_LOG_INTERVAL = 20.0  # s between two lines of progress, where there is no terminal to redraw a bar on


class _Job(NamedTuple):
    run: Callable[[], Any]
    seed: int
    wanted: dict[str, Figure]  # by name
    variants: dict[str, Variant]  # that are the same walk


class Runs:
    """With a `path`, what is in that file is not run again. Runs of a walk that has changed are kept in a copy."""

    def __init__(self, path: Path | None = None, keeps_outdated: bool = True) -> None:
        self._path, self._keeps_outdated = path, keeps_outdated
        self._rows: dict[tuple[str, str, int], Row] = {}  # by the variant's name
        self._values: dict[tuple[str, str, int], float] = {}  # by its fingerprint
        self.add(read_rows(path) if path and path.exists() and path.stat().st_size else [])

    def add(self, rows: Iterable[Row]) -> None:
        for row in rows:
            self._rows[row[:3]] = row
            self._values[row.fingerprint, row.figure, row.seed] = row.value

    def values(self, cell: Cell) -> Array:
        return np.array([self._values[cell.variant.fingerprint, cell.figure.name, seed] for seed in cell.seeds])

    def measure(self, cells: Sequence[Cell], title: str, given: Iterable[Row] = ()) -> None:
        """`given` are runs that were made elsewhere. Raises UserError."""
        asked = {(cell.variant.name, cell.figure.name): cell.seeds for cell in cells}
        others = sum(row.seed not in asked.get(row[:2], ()) for row in self._rows.values())
        if (count := sum(map(len, asked.values())) + others) > MOST_ROWS:
            raise UserError(f"that makes {count:,} rows, and the limit is {MOST_ROWS:,}")
        self._drop_outdated({cell.variant.name: cell.variant.fingerprint for cell in cells})
        self.add(given)
        jobs, runs = self._jobs(cells)
        if len(jobs) < runs and self._path:
            print(f"{runs - len(jobs)} of {runs} runs are in {self._path} already.", file=sys.stderr)
        self._save()
        timed = [job for job in jobs if any(figure.in_real_time for figure in job.wanted.values())]
        terminal = sys.stderr.isatty()
        with tqdm(
            desc=title, total=runs, initial=runs - len(jobs), unit="run", smoothing=0.0, leave=not terminal,
            mininterval=0.1 if terminal else _LOG_INTERVAL, maxinterval=math.inf, disable=not jobs,
        ) as progress:  # fmt: skip
            with workers() as pool:
                futures = {pool.submit(job.run): job for job in jobs if job not in timed}
                for future in as_completed(futures):
                    self._keep(futures[future], future.result())
                    progress.update()
            for job in timed:
                self._keep(job, job.run())
                progress.update()

    def _drop_outdated(self, fingerprints: dict[str, str]) -> None:
        outdated = [
            row for row in self._rows.values() if fingerprints.get(row.variant, row.fingerprint) != row.fingerprint
        ]
        if outdated and self._keeps_outdated and self._path:
            try:
                copy = write_new(self._path, self._path.read_bytes())
            except OSError as error:
                raise UserError(f"cannot keep a copy of {self._path}: {error.strerror}") from None
            names = ", ".join(dict.fromkeys(row.variant for row in outdated))
            print(f"The parameters or the code of {names} have changed. The old runs are in {copy}.", file=sys.stderr)
        for row in outdated:
            del self._rows[row[:3]]

    def _jobs(self, cells: Sequence[Cell]) -> tuple[list[_Job], int]:
        """Those still to do, and how many there are in all. Seed by seed, so that an early end leaves whole pairs."""
        jobs: dict[object, _Job] = {}
        for variant, figure, seeds, _ in cells:
            for seed in seeds:
                new = _Job(partial(figure.trial, variant.parameters, seed=seed), seed, {}, {})
                job = jobs.setdefault((variant.fingerprint, figure.trial, seed), new)
                job.variants[variant.name] = variant
                if (value := self._values.get((variant.fingerprint, figure.name, seed))) is None:
                    job.wanted[figure.name] = figure
                else:
                    self.add([_row(variant, figure, seed, value)])
        return sorted((job for job in jobs.values() if job.wanted), key=lambda job: job.seed), len(jobs)

    def _keep(self, job: _Job, result: object) -> None:
        for figure in job.wanted.values():
            value = math.nan if result is None else float(figure.read(result))
            self.add(_row(variant, figure, job.seed, value) for variant in job.variants.values())
        self._save()

    def _save(self) -> None:
        if self._path:
            write_rows(self._path, (self._rows[key] for key in sorted(self._rows)))


def _row(variant: Variant, figure: Figure, seed: int, value: float) -> Row:
    bound = AT_LEAST if figure.ceiling <= value < math.inf else ""
    return Row(variant.name, figure.name, seed, value, bound, variant.fingerprint)
