"""The logic of `./build.sh bench --against`, on made-up figures."""

import runpy
from collections.abc import Callable
from pathlib import Path
from types import SimpleNamespace
from typing import Any

comparison = SimpleNamespace(**runpy.run_path(str(Path(__file__).parents[1] / "benchmarks" / "comparison.py")))
Call, Figures, Pair = comparison.Call, comparison.Figures, comparison.Pair


def test_unwrap_stands_in_only_where_auto_unwrap_is_missing() -> None:
    auto, plain = Call("penner_auto_unwrap", {}), Call("penner_unwrap", {"auto_seams": "NEVER"})
    stand_in = {"auto_seams": "ALWAYS", "weld": True, "max_distortion": 0.03, "margin": 8 / 2048}
    assert auto.among(["penner_unwrap"]) == Call("penner_unwrap", stand_in)
    assert auto.among(["penner_unwrap", "penner_auto_unwrap"]) == auto
    assert plain.among(["penner_unwrap"]) == plain


def test_the_commits_take_turns_and_give_their_median_time_and_highest_peak() -> None:
    order = []

    def side(label: str, seconds: list[float]) -> Callable[[], Any]:
        def run() -> Any:
            order.append(label)
            return Figures(seconds[-1], 2 * seconds[-1], 100 * seconds.pop(), 0.5)

        return run

    pair = comparison.in_turns("mesh", side("n", [1, 9, 2]), side("b", [4, 3, 5]), repeats=3)
    assert "".join(order) == "nbbnnb"
    assert pair == Pair("mesh", Figures(2, 4, 900, 0.5), Figures(4, 8, 500, 0.5))


def test_the_mean_of_the_ratios_is_geometric_and_ignores_rounding() -> None:
    pairs = [
        Pair("curved", Figures(1, 1, 10, 0.4), Figures(8, 1, 20, 0.1)),
        Pair("flat", Figures(2, 9, 10, 1e-12), Figures(1, 1, 20, 0)),
    ]
    curved, flat, mean = comparison.rows("Unwrap", pairs)
    assert (curved["Time ÷ before"], curved["Peak MB before"], flat["Distortion ÷ before"]) == ("0.125", "20", "1.000")
    assert list(mean.values()) == ["Geometric mean", "0.500", "3.000", "2.000"]
