"""Time VRPSolverEasy on benchmark instances, one process for each run.

Prints one CSV row for each instance. The peer has no heuristic of its own, so
a short PyVRP run gives it an upper bound, and that run's time counts on its
side. Reading the file and building the two models do not count.
"""

import argparse
import csv
import math
import multiprocessing
import os
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from multiprocessing.connection import Connection
from pathlib import Path
from tempfile import TemporaryDirectory

import pyvrp
import vrplib
from pyvrp.stop import MaxRuntime
from VRPSolverEasy.src import solver

HEURISTIC_SECONDS_PER_CUSTOMER = 0.01
UPPER_BOUND_MARGIN = 0.1
PROOF_STATUSES = (0, 2)


@dataclass
class Instance:
    """A problem in integers; `scale` of them make one unit of the file."""

    scale: int
    capacity: int
    distance: list[list[int]]
    demand: list[int]
    service: list[int]
    windows: list[tuple[int, int]] | None


def read(path: Path) -> Instance:
    """Read a Solomon file under trunc1, or a VRPLIB file under round."""
    timed = path.suffix == ".txt"
    data = vrplib.read_instance(path, "solomon" if timed else "vrplib")
    demand = [int(d) for d in data["demand"]]
    capacity = int(data["capacity"])
    if not timed:
        rounded = [[math.floor(d + 0.5) for d in row] for row in data["edge_weight"]]
        return Instance(1, capacity, rounded, demand, [0] * len(demand), None)
    truncated = [[math.floor(10 * d) for d in row] for row in data["edge_weight"]]
    service = [10 * int(s) for s in data["service_time"]]
    windows = [(10 * int(a), 10 * int(b)) for a, b in data["time_window"]]
    return Instance(10, capacity, truncated, demand, service, windows)


def upper_bound(instance: Instance) -> tuple[float, float]:
    """Return the cost of PyVRP's plan, and the seconds that it took."""
    n = len(instance.demand)
    windows = instance.windows or [(0, 2**40)] * n
    model = pyvrp.Model()
    places = [model.add_location(0, 0) for _ in range(n)]
    model.add_depot(places[0])
    model.add_vehicle_type(n, instance.capacity, tw_late=windows[0][1])
    for i in range(1, n):
        model.add_client(
            places[i],
            delivery=instance.demand[i],
            service_duration=instance.service[i],
            tw_early=windows[i][0],
            tw_late=windows[i][1],
        )
    for i, row in enumerate(instance.distance):
        for j, d in enumerate(row):
            model.add_edge(places[i], places[j], d, d)
    data = model.data()
    start = time.perf_counter()
    stop = MaxRuntime(HEURISTIC_SECONDS_PER_CUSTOMER * (n - 1))
    cost = pyvrp.solve(data, stop, seed=1).cost()
    return cost / instance.scale, time.perf_counter() - start


def peer_model(instance: Instance) -> solver.Model:
    """State the instance as the peer wants it: windows bound the end of service."""
    n, scale = len(instance.demand), instance.scale
    windows = instance.windows or [(0, 0)] * n
    closing = windows[0][1] / scale
    model = solver.Model()
    model.add_vehicle_type(
        1, 0, 0, capacity=instance.capacity, var_cost_dist=1, max_number=n, tw_end=closing
    )
    model.add_depot(0, tw_end=closing)
    for i in range(1, n):
        model.add_customer(
            i,
            service_time=instance.service[i] / scale,
            tw_begin=windows[i][0] / scale,
            tw_end=(windows[i][1] + instance.service[i]) / scale,
            demand=instance.demand[i],
        )
    for i in range(n):
        for j in range(i + 1, n):
            d = instance.distance[i][j] / scale
            model.add_link(i, j, distance=d, time=d if instance.windows else 0)
    return model


def solve(path: Path, limit: float, scratch: str, parent: Connection) -> None:
    """Send the heuristic's time as the peer starts, and its outcome as it ends."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    instance = read(path)
    os.chdir(scratch)  # The peer drops a drawing of its tree where it runs.
    cost, heuristic_seconds = upper_bound(instance)
    model = peer_model(instance)
    model.set_parameters(
        time_limit=math.ceil(limit), upper_bound=min(cost + UPPER_BOUND_MARGIN, 1e6)
    )
    parent.send(heuristic_seconds)
    model.solve()
    value = model.solution.value if model.solution.is_defined() else cost
    parent.send((model.status in PROOF_STATUSES, value))


def measure(path: Path, limit: float, scratch: str) -> list[str]:
    """Run one instance under an outside timer, since the peer's own limit is soft."""
    context = multiprocessing.get_context("spawn")
    receiver, sender = context.Pipe(duplex=False)
    process = context.Process(target=solve, args=(path, limit, scratch, sender))
    process.start()
    sender.close()
    heuristic_seconds = receiver.recv()
    start = time.perf_counter()
    proven, cost = receiver.recv() if receiver.poll(limit - heuristic_seconds) else (False, 0)
    seconds = heuristic_seconds + time.perf_counter() - start
    process.kill()
    process.join()
    return [
        f"{path.parent.name}/{path.name}",
        f"{seconds:.2f}" if proven else f">{min(seconds, limit):.4g}",
        f"{heuristic_seconds:.2f}",
        f"{cost:.1f}" if proven else "",
    ]


def main() -> None:
    """Measure the files named on the command line."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--time-limit", type=float, default=600, help="seconds for each run")
    parser.add_argument("--jobs", type=int, default=1, help="runs side by side")
    args = parser.parse_args()
    table = csv.writer(sys.stdout, lineterminator="\n")
    table.writerow(["file", "seconds", "heuristic_seconds", "cost"])
    with TemporaryDirectory() as scratch, ThreadPoolExecutor(args.jobs) as pool:
        for row in pool.map(lambda path: measure(path, args.time_limit, scratch), args.files):
            table.writerow(row)
            sys.stdout.flush()


if __name__ == "__main__":
    main()
