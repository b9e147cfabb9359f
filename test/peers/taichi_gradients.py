"""The jelly of bench/bouncing-jelly.ts, differentiated by Taichi in f64."""

import json
import sys

import numpy as np
import taichi as ti

ti.init(arch=ti.cpu, default_fp=ti.f64, cpu_max_num_threads=int(sys.argv[1]), advanced_optimization=False, log_level=ti.ERROR)


def differentiate(side, nodes, steps, dt, velocity, stiffness, start):
    n = side * side
    thrown = ti.field(float, 2, needs_grad=True)
    modulus, loss = (ti.field(float, (), needs_grad=True) for _ in range(2))
    origin = ti.Vector.field(2, float, n, needs_grad=True)
    x, v = (ti.Vector.field(2, float, (steps + 1, n), needs_grad=True) for _ in range(2))
    C, F = (ti.Matrix.field(2, 2, float, (steps + 1, n), needs_grad=True) for _ in range(2))
    momentum, flow = (ti.Vector.field(2, float, (steps, nodes, nodes), needs_grad=True) for _ in range(2))
    mass = ti.field(float, (steps, nodes, nodes), needs_grad=True)

    @ti.func
    def spline(f, k: ti.template()):
        return [0.5 * (1.5 - f) ** 2, 0.75 - (f - 1) ** 2, 0.5 * (f - 0.5) ** 2][k]

    @ti.kernel
    def begin():
        for p in range(n):
            x[0, p] = origin[p]
            v[0, p] = [thrown[0], thrown[1]]
            F[0, p] = ti.Matrix.identity(float, 2)

    @ti.kernel
    def scatter(s: int):
        for p in range(n):
            base = ti.floor(x[s, p] - 0.5, int)
            f = x[s, p] - base
            G = F[s, p] + dt * C[s, p] @ F[s, p]
            J = G.determinant()
            R, _ = ti.polar_decompose(G)
            stress = modulus[None] * (2 * (G - R) @ G.transpose() + J * (J - 1) * ti.Matrix.identity(float, 2))
            affine = C[s, p] - 4 * dt * stress
            F[s + 1, p] = G
            for i, j in ti.static(ti.ndrange(3, 3)):
                weight = spline(f.x, i) * spline(f.y, j)
                momentum[s, base.x + i, base.y + j] += weight * (v[s, p] + affine @ (ti.Vector([i, j]) - f))
                mass[s, base.x + i, base.y + j] += weight

    @ti.kernel
    def update(s: int):
        for i, j in ti.ndrange(nodes, nodes):
            u = momentum[s, i, j] / (mass[s, i, j] + 1e-6) - ti.Vector([0, 10 * dt])
            if j < 3 and u.y < 0:
                u = ti.Vector([0.8 * u.x, 0])
            flow[s, i, j] = u

    @ti.kernel
    def gather(s: int):
        for p in range(n):
            base = ti.floor(x[s, p] - 0.5, int)
            f = x[s, p] - base
            u = ti.Vector.zero(float, 2)
            gradient = ti.Matrix.zero(float, 2, 2)
            for i, j in ti.static(ti.ndrange(3, 3)):
                share = spline(f.x, i) * spline(f.y, j) * flow[s, base.x + i, base.y + j]
                u += share
                gradient += 4 * share.outer_product(ti.Vector([i, j]) - f)
            v[s + 1, p] = u
            C[s + 1, p] = gradient
            x[s + 1, p] = x[s, p] + dt * u

    @ti.kernel
    def measure():
        for p in range(n):
            loss[None] += (x[steps, p] - ti.Vector([0.5 * nodes, 6])).norm_sqr() / n

    origin.from_numpy(np.array(start))
    thrown.from_numpy(np.array(velocity, dtype=float))
    modulus[None] = stiffness
    with ti.ad.Tape(loss):
        begin()
        for s in range(steps):
            scatter(s)
            update(s)
            gather(s)
        measure()
    return {
        "loss": loss[None],
        "velocity": thrown.grad.to_numpy().tolist(),
        "stiffness": modulus.grad[None],
        "start": origin.grad.to_numpy().ravel().tolist(),
    }


for line in sys.stdin:
    print("answer", json.dumps(differentiate(**json.loads(line))), flush=True)
