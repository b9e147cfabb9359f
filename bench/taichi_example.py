"""Times the mpm3d example of the installed Taichi wheel, unchanged but for running on the CPU."""

import json
import runpy
import sys
import time
from pathlib import Path
from unittest import mock

import taichi as ti

WARM_UP_STEPS = 50
TIMED_STEPS = 1000

ti.init(arch=ti.cpu, cpu_max_num_threads=int(sys.argv[1]))
with mock.patch.object(ti, "init"):
    example = runpy.run_path(str(Path(ti.__file__).parent / "examples" / "simulation" / "mpm3d.py"))


def simulate(steps):
    start = time.perf_counter()
    for _ in range(steps):
        example["substep"]()
    ti.sync()
    return time.perf_counter() - start


example["init"]()
simulate(WARM_UP_STEPS)
particles = example["n_particles"]
result = {
    "version": ".".join(map(str, ti.__version__)),
    "particles": particles,
    "nanoseconds": 1e9 * simulate(TIMED_STEPS) / (TIMED_STEPS * particles),
}
print("answer", json.dumps(result))
