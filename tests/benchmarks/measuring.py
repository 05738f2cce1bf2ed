"""What the benchmarks share."""

import time


def cpu_seconds(work, repeats=3):
    """The least processor time that `work()` took in several runs."""
    times = []
    for _ in range(repeats):
        started = time.process_time()
        work()
        times.append(time.process_time() - started)
    return min(times)


def result(task, ours, unit, method, *, peer=None, peer_name=None, target=None):
    """One row of the figures of merit."""
    return {
        "task": task,
        "ours": ours,
        "peer": peer,
        "peer_name": peer_name,
        "unit": unit,
        "target": target,
        "method": method,
    }
