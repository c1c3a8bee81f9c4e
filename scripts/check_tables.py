#!/usr/bin/env python3
"""Loads the tables in each results folder that is named, as pandas and polars do by default."""

import sys
from pathlib import Path

import pandas as pd
import polars as pl


def check(folder: Path) -> None:
    runs = pl.read_parquet(folder / "runs.parquet")
    loaded = pl.read_csv(folder / "runs.csv")
    if not runs.shape == loaded.shape == pd.read_csv(folder / "runs.csv").shape:
        raise SystemExit(f"{folder}: the forms of the runs differ in shape")
    for name in runs.select(pl.col(pl.Float64)).columns:
        if not loaded[name].cast(pl.Float64).equals(runs[name]):
            raise SystemExit(f"{folder}: `{name}` differs between the forms of the runs")
    instances = pl.read_parquet(folder / "instances.parquet")
    written = pd.read_csv(folder / "instances.csv", dtype=str)
    for name in ["puzzle", "solution"]:
        if instances[name].fill_null("").to_list() != written[name].fillna("").tolist():
            raise SystemExit(f"{folder}: `{name}` differs between the forms of the instances")


if __name__ == "__main__":
    for argument in sys.argv[1:]:
        check(Path(argument))
