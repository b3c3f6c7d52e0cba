"""How a peer's script reports to the harness."""

import json
import os
import resource
import sys
import time


def measure(work, warm_up=None):
    """Times `work` as often as the harness asks, and returns its last result."""
    if warm_up:
        warm_up()
    seconds = []
    for _ in range(int(os.environ["BENCH_RUNS"])):
        result = None  # Frees the last run's, which would count towards the peak.
        start = time.perf_counter()
        result = work()
        seconds.append(time.perf_counter() - start)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    with open(os.environ["BENCH_REPORT"], "w") as report:
        json.dump({"seconds": seconds, "peakBytes": peak}, report)
    return result
