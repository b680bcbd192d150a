"""Times solving with and without a certificate, and verifying it, on one thread each.

Prints a row of CSV for each problem of a manifest, and a summary on standard error.
"""

import argparse
import csv
import json
import re
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import astuple, dataclass, fields
from pathlib import Path


@dataclass(frozen=True)
class Row:
    instance: str
    status: str
    plain_seconds: float
    certified_seconds: float
    verify_seconds: float
    kilobytes: int


def timed(*command: str) -> tuple[float, str]:
    began = time.perf_counter()
    output = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout
    return round(time.perf_counter() - began, 3), output


def measure(entry: dict[str, str], options: argparse.Namespace, proof: Path) -> Row:
    problem = [str(options.data / entry["file"]), "--rounding", entry["rounding"]]
    problem += ["--customers", entry["customers"], "--threads", "1", "--quiet"]
    solve = [options.colonnade, "solve", *problem, "--json", "--time-limit", options.time_limit]
    plain, _ = timed(*solve)
    certified, output = timed(*solve, "--certificate", str(proof))
    verified, _ = timed(options.colonnade, "verify", *problem, str(proof))
    result = json.loads(output)
    if result["status"] == "optimal" and result["cost"] != float(entry["cost"]):
        sys.exit(f"{entry['file']}: the optimum {result['cost']} is not the known one")
    size = proof.stat().st_size // 1000
    return Row(Path(entry["file"]).stem, result["status"], plain, certified, verified, size)


def summarize(rows: list[Row]) -> str:
    proven = [row for row in rows if row.status == "optimal"]
    solving = statistics.geometric_mean(r.certified_seconds / r.plain_seconds for r in proven)
    verifying = statistics.geometric_mean(r.verify_seconds / r.plain_seconds for r in proven)
    return (
        f"{len(proven)} optima of {len(rows)} verified; against the plain solve, certifying takes "
        f"{solving:.2f} times and verifying {verifying:.2f}; "
        f"the median file has {statistics.median(r.kilobytes for r in proven):.0f} kB"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("manifests", type=Path, nargs="+")
    parser.add_argument("--colonnade", default="colonnade", help="the program")
    parser.add_argument("--data", type=Path, default=Path(), help="the folder of the problems")
    parser.add_argument("--match", default="", help="a regular expression on FILE/CUSTOMERS")
    parser.add_argument("--time-limit", default="600s", help="of each solve")
    options = parser.parse_args()

    table, rows = csv.writer(sys.stdout, lineterminator="\n"), []
    table.writerow(field.name for field in fields(Row))
    with tempfile.TemporaryDirectory() as folder:
        for manifest in options.manifests:
            for entry in csv.DictReader(manifest.read_text().splitlines()):
                if re.search(options.match, f"{entry['file']}/{entry['customers']}"):
                    rows.append(measure(entry, options, Path(folder, "proof.jsonl")))
                    table.writerow(astuple(rows[-1]))
                    sys.stdout.flush()
    print(summarize(rows), file=sys.stderr)


if __name__ == "__main__":
    main()
