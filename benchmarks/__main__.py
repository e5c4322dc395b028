"""Print the table of docs/speed.md: python -m benchmarks [GROUP ...]"""

import argparse

from benchmarks import site, solver, widgets

GROUPS = {
    "site": site.rows,
    "dragging": widgets.dragging,
    "keys": widgets.key_presses,
    "recording": solver.recording,
    "scalars": solver.scalars,
    "checking": solver.checking,
    "import": solver.importing,
    "notebooks": solver.notebooks,
}

parser = argparse.ArgumentParser("python -m benchmarks", description="Measure what users wait for.")
parser.add_argument("groups", nargs="*", metavar="GROUP", help=f"of {', '.join(GROUPS)}; or all")
chosen = parser.parse_args().groups or list(GROUPS)
if unknown := [name for name in chosen if name not in GROUPS]:
    parser.error(f"there is no group {unknown[0]!r}. Choose from {', '.join(GROUPS)}.")

missed = []
print("| what | median (10 % to 90 %) | compared with | ratio |\n| --- | --- | --- | --- |")
for name in chosen:
    for row in GROUPS[name]():
        print(f"| {row.what} | {row.measured} | {row.against} | {row.ratio} |", flush=True)
        missed += [] if row.met else [f"Missed the target of {row.target}: {row.what}"]
print("", *missed or ["Every target of these rows is met."], sep="\n")
