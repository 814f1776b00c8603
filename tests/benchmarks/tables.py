"""Prints the timings as Markdown tables."""

from __future__ import annotations

import os
import platform
import statistics
from pathlib import Path

import bpy
from penner_unwrap.engine import library
from timing import ANGLE_BASED, MINIMUM_STRETCH, OURS, PEERS, Row


def print_table(rows: list[dict[str, str]]) -> None:
    titles = list(dict.fromkeys(title for row in rows for title in row))
    widths = {title: max(3, len(title), *(len(row.get(title, "")) for row in rows)) for title in titles}
    print()
    for row in [dict(zip(titles, titles)), {title: "-" * widths[title] for title in titles}, *rows]:
        print("| " + " | ".join(row.get(title, "").ljust(widths[title]) for title in titles) + " |")


def _first_cells(row: Row) -> dict[str, str]:
    seconds = f"{row.ours.seconds:.3f}" if row.ours else "failed"
    return {"Mesh": row.name, "Triangles": str(row.triangles), "Seconds": seconds}


def print_setting(repeats: int, threads: int) -> None:
    build = Path(library.bundled()._name).name
    print(f"Blender {bpy.app.version_string}, {platform.machine()}, {os.cpu_count()} cores, {build}, "
          f"threads: {threads or 'all'}, median of {repeats}")
    if MINIMUM_STRETCH not in PEERS:
        print("Minimum Stretch needs Blender 4.3 or later, so it is left out.")


def print_ratios(rows: list[Row], reference: str | None) -> None:
    unit = next((row.timings.get(ANGLE_BASED) for row in rows if row.name == reference), None)
    ratios: dict[str, list[float]] = {label: [] for label in PEERS}
    table = []
    for row in rows:
        cells = _first_cells(row)
        for label in PEERS:
            cells[f"÷ {label}"] = ""
            if row.ours and label in row.timings:
                ratios[label].append(row.ours.seconds / row.timings[label].seconds)
                cells[f"÷ {label}"] = f"{ratios[label][-1]:.2f}"
        for label, timing in row.timings.items():
            cells["Distortion" if label == OURS else f"of {label}"] = f"{timing.distortion:.4g}"
        if row.ours and unit and ANGLE_BASED not in row.timings:
            cells[f"÷ {ANGLE_BASED} on {reference}"] = f"{row.ours.seconds / unit.seconds:.2f}"
        table.append(cells)
    means = {f"÷ {label}": f"{statistics.geometric_mean(values):.2f}" for label, values in ratios.items() if values}
    print_table([*table, {"Mesh": "Geometric mean", **means}])


def print_scaling(rows: list[Row]) -> None:
    table, smallest = [_first_cells(row) for row in rows], rows[0].ours
    for row, cells in zip(rows, table):
        if row.ours and smallest:
            cells["Time ÷ first"] = f"{row.ours.seconds / smallest.seconds:.1f}"
            cells["Peak ÷ first"] = f"{row.ours.peak_megabytes / smallest.peak_megabytes:.1f}"
            cells["Distortion"] = f"{row.ours.distortion:.4g}"
    print_table(table)


def print_stages(rows: list[Row]) -> None:
    table = [_first_cells(row) for row in rows]
    for row, cells in zip(rows, table):
        if row.ours:
            cells.update({stage.capitalize(): f"{seconds:.3f}" for stage, seconds in row.ours.stages.items()})
            cells["Peak MB"] = f"{row.ours.peak_megabytes:.0f}"
    print_table(table)
    print("\nStages are in seconds, summed over the islands that run side by side. The peak includes Blender.")
