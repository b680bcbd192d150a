"""Set colonnade's plans against PyVRP's, at one time limit and on one thread each.

The two run side by side on each VRPLIB file of a manifest whose name matches.
Reading the file counts against colonnade's time, and not against PyVRP's.
"""

import argparse
import csv
import json
import os
import re
import statistics
import subprocess
import time
from dataclasses import dataclass
from multiprocessing import get_context
from pathlib import Path

import pyvrp
from pyvrp.stop import MaxRuntime

# PyVRP's name for each rounding rule, and its steps in one unit of the file.
ROUNDINGS = {"round": ("round", 1), "trunc1": ("dimacs", 10)}


@dataclass
class Comparison:
    """One instance; costs are in per cent over the best known, and the bound in per cent of it."""

    name: str
    ours: float
    peer: float
    bound: float
    seconds: float
    mib: float


def peer_cost(path: Path, rounding: str, limit: float, seed: int) -> float:
    """Return the cost of PyVRP's plan, which is infinite if it has none."""
    rule, steps = ROUNDINGS[rounding]
    result = pyvrp.solve(pyvrp.read(path, rule), MaxRuntime(limit), seed=seed)
    return float(result.cost()) / steps


def compare(row: dict[str, str], args: argparse.Namespace) -> Comparison:
    """Run both solvers on a row of the manifest."""
    path, known = args.data / row["file"], float(row["cost"])
    command = [args.colonnade, "solve", path, "--json", "--quiet", "--threads=1"]
    command += [f"--time-limit={args.time_limit}", f"--seed={args.seed}"]
    with get_context("spawn").Pool(1) as pool:
        peer = pool.apply_async(peer_cost, (path, row["rounding"], args.time_limit, args.seed))
        start = time.perf_counter()
        with subprocess.Popen(
            [*command, f"--rounding={row['rounding']}"], stdout=subprocess.PIPE
        ) as process:
            result = json.loads(process.stdout.read() if process.stdout else "")
            usage = os.wait4(process.pid, 0)[2]
        seconds = time.perf_counter() - start
        return Comparison(
            path.stem,
            ours=100 * (result["cost"] / known - 1),
            peer=100 * (peer.get() / known - 1),
            bound=100 * result["lower_bound"] / known,
            seconds=seconds,
            mib=usage.ru_maxrss / 1024,
        )


def summarize(runs: list[Comparison]) -> None:
    """Print the means and the worst cases."""
    ours, peer = statistics.mean(r.ours for r in runs), statistics.mean(r.peer for r in runs)
    print(f"\n- Mean excess: {ours:.2f}%, against PyVRP's {peer:.2f}%", end="")
    print(f"; ratio {ours / peer:.2f}" if peer > 0 else "")
    print(f"- Furthest behind: {max(r.ours - r.peer for r in runs):.2f} points")
    bounds = [r.bound for r in runs]
    print(f"- Lower bound: mean {statistics.mean(bounds):.1f}%, at least {min(bounds):.1f}%")
    print(f"- At most {max(r.seconds for r in runs):.1f} s and {max(r.mib for r in runs):.0f} MiB")


def main() -> None:
    """Compare on the rows that the command line selects."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("manifest", type=Path)
    parser.add_argument("--colonnade", required=True, help="the binary")
    parser.add_argument("--data", type=Path, required=True, help="the folder of the files")
    parser.add_argument("--match", default="", help="a regular expression on their names")
    parser.add_argument("--time-limit", type=float, default=30, help="seconds for each run")
    parser.add_argument("--seed", type=int, default=0, help="the seed of both solvers")
    args = parser.parse_args()
    with args.manifest.open() as manifest:
        rows = [row for row in csv.DictReader(manifest) if re.search(args.match, row["file"])]
    if not rows:
        parser.error("no row of the manifest is selected")
    print("| instance | excess % | PyVRP's excess % | bound % | seconds | MiB |")
    print("| --- | ---: | ---: | ---: | ---: | ---: |")
    runs = []
    for row in rows:
        runs.append(r := compare(row, args))
        cells = f"{r.ours:.2f} | {r.peer:.2f} | {r.bound:.1f} | {r.seconds:.1f} | {r.mib:.0f}"
        print(f"| {r.name} | {cells} |", flush=True)
    summarize(runs)


if __name__ == "__main__":
    main()
