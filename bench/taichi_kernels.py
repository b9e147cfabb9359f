"""The programs of kernel-programs.ts in Taichi. Reads their sizes and then commands, one line of JSON each."""

import json
import math
import sys
import time

import numpy as np
import taichi as ti

ti.init(arch=ti.cpu, cpu_max_num_threads=int(sys.argv[1]))


def answer(value):
    print("answer", json.dumps(value), flush=True)


sizes = json.loads(sys.stdin.readline())
LENGTH, SIDE, BODIES, AGENTS, BOARD = (sizes[name] for name in ["LENGTH", "SIDE", "BODIES", "AGENTS", "BOARD"])
answer(".".join(map(str, ti.__version__)))


@ti.func
def noise(n):
    h = ti.u32(n) * ti.u32(747796405)
    h = (h ^ (h >> 15)) * ti.u32(277803737)
    return ti.f32((h ^ (h >> 13)) >> 8) / 16777216


def saxpy():
    x, y = ti.field(ti.f32, LENGTH), ti.field(ti.f32, LENGTH)

    @ti.kernel
    def step():
        for i in x:
            y[i] = 0.5 * x[i] + y[i]

    @ti.kernel
    def start():
        for i in x:
            x[i] = noise(i)

    start()
    return step, y


def reduction():
    x, total = ti.field(ti.f32, LENGTH), ti.field(ti.f32, ())

    @ti.kernel
    def step():
        total[None] = 0
        for i in x:
            total[None] += x[i] * x[i]

    @ti.kernel
    def start():
        for i in x:
            x[i] = ti.floor(2 * noise(i))

    start()
    return step, total


def stencil():
    a, b = ti.field(ti.f32, (SIDE, SIDE)), ti.field(ti.f32, (SIDE, SIDE))

    @ti.kernel
    def start():
        for i, j in a:
            a[i, j] = noise(i * SIDE + j)

    @ti.func
    def relax(old: ti.template(), new: ti.template()):
        for i, j in ti.ndrange((1, SIDE - 1), (1, SIDE - 1)):
            new[i, j] = 0.25 * (old[i - 1, j] + old[i + 1, j] + old[i, j - 1] + old[i, j + 1])

    @ti.kernel
    def step():
        relax(a, b)
        relax(b, a)

    start()
    return step, a


def n_body():
    x, v = ti.Vector.field(3, ti.f32, BODIES), ti.Vector.field(3, ti.f32, BODIES)

    @ti.kernel
    def start():
        for i in x:
            x[i] = [noise(3 * i), noise(3 * i + 1), noise(3 * i + 2)]

    @ti.kernel
    def step():
        for i in x:
            p = x[i]
            pull = ti.Vector([0.0, 0.0, 0.0])
            for j in range(BODIES):
                d = x[j] - p
                r2 = d.norm_sqr() + 0.01
                pull += d * (1 / (r2 * ti.sqrt(r2)))
            v[i] = v[i] + pull * (0.001 / BODIES)
        for i in x:
            x[i] = x[i] + v[i] * 0.001

    start()
    return step, v


def slime():
    position, heading = ti.Vector.field(2, ti.f32, AGENTS), ti.field(ti.f32, AGENTS)
    trail, blurred = ti.field(ti.f32, (BOARD, BOARD)), ti.field(ti.f32, (BOARD, BOARD))

    @ti.kernel
    def start():
        for a in heading:
            position[a] = ti.Vector([noise(3 * a), noise(3 * a + 1)]) * BOARD
            heading[a] = noise(3 * a + 2) * 2 * math.pi

    @ti.func
    def cell(p):
        return ti.max(0, ti.min(ti.cast(p, ti.i32), BOARD - 1))

    @ti.func
    def sense(p, angle):
        return trail[cell(p + 9 * ti.Vector([ti.cos(angle), ti.sin(angle)]))]

    @ti.kernel
    def step():
        for a in heading:
            p, h = position[a], heading[a]
            ahead, left, right = sense(p, h), sense(p, h + 0.5), sense(p, h - 0.5)
            steer = ti.random()
            if ahead < left and ahead < right:
                h += (steer - 0.5) * 0.8
            elif ahead < left:
                h += steer * 0.4
            elif ahead < right:
                h -= steer * 0.4
            p += ti.Vector([ti.cos(h), ti.sin(h)])
            if p.min() < 0 or p.max() >= BOARD:
                h = steer * 2 * math.pi
            position[a] = ti.max(0, ti.min(p, BOARD - 0.01))
            heading[a] = h
        for a in heading:
            trail[cell(position[a])] = 1
        for i, j in trail:
            total = 0.0
            for di, dj in ti.static(ti.ndrange((-1, 2), (-1, 2))):
                total += trail[cell(ti.Vector([i + di, j + dj]))]
            blurred[i, j] = ti.max(0, 0.8 * trail[i, j] + total * (0.2 / 9) - 0.02)
        for I in ti.grouped(trail):
            trail[I] = blurred[I]

    start()
    return step, trail


programs = {"saxpy": saxpy, "reduction": reduction, "stencil": stencil, "n-body": n_body, "slime": slime}

for line in sys.stdin:
    command = json.loads(line)
    if "start" in command:
        step, result = programs[command["start"]]()
        answer(None)
    elif "steps" in command:
        started = time.perf_counter()
        for _ in range(command["steps"]):
            step()
        ti.sync()
        answer(time.perf_counter() - started)
    else:
        answer(float(np.square(result.to_numpy().astype(np.float64)).sum()))
