"""Draws the pictures of docs/method.md from the numbers of the Reproduce program, and prints those that it quotes.

usage: plot.py NUMBERS.json FOLDER"""

import json
import sys
from pathlib import Path

import numpy as np
from matplotlib import rcParams, ticker
from matplotlib.figure import Figure
from PIL import Image

SOLVERS = {
    "Newton": "projected Newton",
    "ProjectedGradient": "projected gradient",
    "ShearGradient": "shear gradient",
    "ShearCg": "shear CG",
    "ShearLbfgs": "shear L-BFGS",
}
KINDS = {"free border": "C0o", "straight border": "C1s", "closed": "C2^"}
rcParams.update({"font.size": 9, "axes.titlesize": 9, "axes.spines.top": False, "axes.spines.right": False})


def panels(rows, columns, height=2.9, **options):
    figure = Figure(figsize=(9, rows * height), dpi=100, constrained_layout=True)
    return figure, figure.subplots(rows, columns, **options)


def solvers(cases):
    figure, axes = panels(2, 2, height=2.6)
    for axis, case in zip(axes.flat, cases):
        least = min(run[-1] for run in case["runs"].values())
        for name, run in case["runs"].items():
            axis.semilogy(np.maximum(np.array(run) / least - 1, 1e-8), label=SOLVERS[name], marker=".", markersize=3)
        axis.set(title=f"{case['mesh']}: {case['energy']}", xlabel="step", ylabel="energy / least − 1")
        axis.set(xlim=(-1, 60), ylim=(1e-6, 10))
        steps = {name: int(np.argmax(np.array(run) < 1.01 * least)) for name, run in case["runs"].items()}
        spread = max(run[-1] for run in case["runs"].values()) / least - 1
        print(f"{axis.get_title()}: ends {spread:.1e} apart, steps to 1%: {steps}")
    axes[0, 0].legend()
    return figure


def histograms(rows):
    columns = {
        "best-fit scale factor": [row["measures"]["scaleFactors"] for row in rows],
        "scale residual": [row["measures"]["scaleResiduals"] for row in rows],
        "edge stretch": [row["measures"]["edgeStretches"] for row in rows],
        "log area ratio in UV": [row["areas"] for row in rows],
    }
    figure, axes = panels(len(rows), len(columns), height=0.85, sharex="col")
    for index, (title, samples) in enumerate(columns.items()):
        bins = np.linspace(*np.percentile(np.concatenate(samples), [0.1, 99.9]), 61)
        for axis, values in zip(axes[:, index], samples):
            axis.hist(np.clip(values, bins[0], bins[-1]), bins, color=f"C{index}")
            summary = f"mean {np.mean(values):.3f}" if title == "edge stretch" else f"σ {np.std(values):.3f}"
            x, side = (0.03, "left") if np.median(values) > bins.mean() else (1, "right")
            axis.text(x, 0.95, summary, transform=axis.transAxes, ha=side, va="top", fontsize=8)
            axis.set_yticks([])
        axes[-1, index].set_xlabel(title)
    for axis, row in zip(axes[:, 0], rows):
        axis.set_ylabel(row["name"], rotation=0, ha="right", va="center")
    return figure


def noise(cases):
    figure, axes = panels(1, 2)
    for axis, case in zip(axes, cases):
        plain = case["runs"][0]["energies"][-1]
        for run in case["runs"]:
            axis.semilogy(np.array(run["energies"]) / plain, label=f"σ = {run['sigma']}", marker=".", markersize=3)
        axis.set(title=case["mesh"], xlabel="Newton step", ylabel="energy / least without noise")
        axis.xaxis.set_major_locator(ticker.MaxNLocator(integer=True))
        ends = [f"{run['energies'][-1] / plain - 1:.0e} in {len(run['energies']) - 1}" for run in case["runs"]]
        print(f"{case['mesh']}: noisy starts end off by {', '.join(ends)} steps")
    axes[0].legend()
    return figure


def landscape(cases):
    figure, axes = panels(1, 2, height=3.7)
    for axis, case in zip(axes, cases):
        filled = axis.contourf(case["axis"], case["axis"], case["energies"], 24)
        axis.contour(filled, colors="white", linewidths=0.3)
        axis.set(title=case["name"], xlabel="first shear", ylabel="second shear", aspect=1)
        figure.colorbar(filled, ax=axis, label="log-length energy")
    return figure


def dirichlet(cases):
    figure, axes = panels(2, 2, height=2.5)
    for (left, right), case in zip(axes, cases):
        results = [case["quadratic"], case["lengths"], case["uvs"]]
        bins = np.linspace(1, max(max(result["stretches"]) for result in results), 50)
        for result, style in zip(results, ["-", "-", ":"]):
            label = f"{result['name']}: {result['energy']:.8f}"
            left.hist(result["stretches"], bins, histtype="step", linestyle=style, linewidth=1.5, label=label, log=True)
        left.set(title=case["mesh"], xlabel="edge stretch", ylabel="edges", ylim=(0.7, 1e5))
        left.legend(fontsize=8)
        goal = case["uvs"]["energy"]
        right.semilogy(np.abs(np.array(case["steps"]) - goal), "C1.-", label="true, edge lengths")
        right.axhline(case["quadratic"]["energy"] - goal, color="C0", label="quadratic, at its minimum")
        right.axhline(1e-7, color="gray", linestyle="--", label="the paper's agreement")
        right.set(xlabel="Newton step", ylabel="energy − least in UVs")
        right.xaxis.set_major_locator(ticker.MaxNLocator(integer=True))
        gap, excess = abs(case["lengths"]["energy"] - goal), case["quadratic"]["energy"] / goal - 1
        print(f"{case['mesh']}: lengths and UVs differ by {gap:.1e}, the quadratic minimizer is {excess:.1%} higher")
    axes[0, 1].legend(fontsize=8)
    return figure


def scatter(axis, rows, point):
    for kind, style in KINDS.items():
        points = np.array([point(row) for row in rows if row["kind"] == kind]).reshape(-1, 2)
        axis.plot(*points.T, style, label=kind, markersize=4, alpha=0.8)


def stretch(rows):
    figure, axes = panels(1, 3)
    for axis, key in zip(axes, ["mean", "largest"]):
        scatter(axis, rows, lambda row: np.maximum(np.array(row[key]) - 1, 1e-2))
        axis.set(title=f"{key} edge stretch − 1", xlabel="conformal", ylabel="optimized", xscale="log", yscale="log")
        low, high = zip(axis.get_xlim(), axis.get_ylim())
        axis.plot([min(low), max(high)], [min(low), max(high)], color="gray", linewidth=0.7)
        before, after = np.array([row[key] for row in rows]).T
        print(f"{key} stretch: median {np.median(before):.3f} to {np.median(after):.3f}, "
              f"lower on {np.sum(after < before)} of {len(rows)} meshes")
    scatter(axes[2], rows, lambda row: (row["faces"], row["secondsPerStep"]))
    axes[2].set(title="processor seconds per step", xlabel="triangles", xscale="log", yscale="log")
    axes[0].legend(fontsize=8)
    return figure


def refinement(rows):
    figure, axes = panels(1, 2, height=2.5)
    mapped = [row for row in rows if row["refined"] is not None]
    for axis, key, title in zip(axes, ["overlay", "refined"], ["full overlay", "local refinement"]):
        added = np.array([100 * (row[key] / row["faces"] - 1) for row in mapped])
        axis.hist(added, np.linspace(0, max([1, *added]), 25))
        axis.set(title=title, xlabel="triangles added, %", ylabel="meshes")
        print(f"{title}: adds {np.median(added):.2f}% in the median, {max(added, default=0):.2f}% at most, "
              f"nothing to {np.sum(added == 0)} of {len(mapped)} meshes; {len(rows) - len(mapped)} more have no map")
    return figure


def extreme(case):
    figure, (left, right) = panels(1, 2)
    for key, name in (("before", "conformal"), ("after", "optimized")):
        digits = np.array(case[key]) / np.log(10)
        left.plot(case["along"], digits, ".", markersize=2, label=f"{name}: range {10 ** np.ptp(digits):.2g}")
        print(f"wedge, {name}: scale range {10 ** np.ptp(digits):.2g}")
    left.set(xlabel="position along the strip", ylabel="log₁₀ of the best-fit scale")
    left.legend(markerscale=4)
    right.semilogy(case["energies"], "C1")
    right.set(xlabel="Newton step", ylabel="log-length energy")
    return figure


def save(figure, path):
    """With a palette, which makes the file a third of the size."""
    figure.savefig(path)
    Image.open(path).convert("RGB").quantize(128, method=Image.FASTOCTREE).save(path, optimize=True)


def main(numbers, folder):
    data = json.loads(Path(numbers).read_text(encoding="utf-8"))
    figures = {
        "solvers": solvers(data["solvers"]),
        "objectives": histograms(data["objectives"]),
        "blend": histograms(data["blend"]),
        "noise": noise(data["noise"]),
        "landscape": landscape(data["landscape"]),
        "dirichlet": dirichlet(data["dirichlet"]),
        "stretch": stretch(data["dataset"]),
        "refinement": refinement(data["dataset"]),
        "extreme": extreme(data["extreme"]),
    }
    for name, figure in figures.items():
        save(figure, Path(folder) / f"{name}.png")


if __name__ == "__main__":
    main(*sys.argv[1:])
