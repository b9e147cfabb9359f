"""What Taichi makes of sparse, quantized and matrix programs. semantics.test.ts has the same ones, and sends the inputs."""

import json
import sys
import warnings

import numpy as np
import taichi as ti

ti.init(arch=ti.cpu, cpu_max_num_threads=int(sys.argv[1]), fast_math=False, log_level=ti.ERROR)
warnings.simplefilter("ignore")
quant = ti.types.quant


def sparse(cells):
    x = ti.field(ti.i32)
    top = ti.root.pointer(ti.ij, (2, 3))
    middle = top.bitmasked(ti.ij, 2)
    middle.dense(ti.ij, (3, 2)).place(x)

    @ti.kernel
    def add(i: int, j: int):
        x[i, j] += 1 + i

    @ti.kernel
    def drop(i: int, j: int):
        ti.deactivate(top, ti.rescale_index(x, top, [i, j]))

    @ti.kernel
    def wake(i: int, j: int):
        ti.activate(top, ti.rescale_index(x, top, [i, j]))

    @ti.kernel
    def survey() -> ti.types.vector(6, int):
        seen = ti.Vector([0] * 6)
        for i, j in x:
            seen[0] += 1
            seen[1] += (12 * i + j) * (1 + x[i, j])
        for i, j in middle:
            seen[2] += 1 + 6 * i + j
        for i, j in top:
            seen[3] += 1 << (3 * i + j)
        for i, j in ti.ndrange(2, 3):
            seen[4] += ti.cast(ti.is_active(top, [i, j]), int) << (3 * i + j)
        for i, j in ti.ndrange(12, 12):
            seen[5] += x[i, j]
        return seen

    history = []
    for step, cell in enumerate(cells):
        [add, add, drop, add, wake][step % 5](*cell)
        history.append(survey().to_list())
    values = x.to_numpy().tolist()
    top.deactivate_all()
    return [history, values, survey().to_list()]


def lists(count):
    x = ti.field(ti.i32)
    node = ti.root.dense(ti.i, 4).dynamic(ti.j, 32, chunk_size=4)
    node.place(x)
    out = ti.field(ti.i32, 6)

    @ti.kernel
    def run():
        ti.loop_config(serialize=True)
        for n in range(count):
            out[4] += ti.append(node, n * n % 3, n)
        x[3, 5] = 9
        ti.deactivate(node, 0)
        for i in range(4):
            out[i] = ti.length(node, i)
        for i, j in x:
            out[5] += (1 + j) * (1 + x[i, j])

    run()
    return out.to_numpy().tolist()


def quantized(rows):
    types = [quant.int(5), quant.int(4, False), quant.fixed(7, max_value=50.0), quant.fixed(5, False, scale=0.3), quant.float(5, 6)]
    fields = [ti.field(type) for type in types]
    shared, bins = ti.Vector.field(3, quant.float(6, 8)), ti.field(quant.int(4))
    apart, together = ti.BitpackedFields(32), ti.BitpackedFields(32)
    apart.place(*fields)
    together.place(shared, shared_exponent=True)
    ti.root.dense(ti.i, len(rows)).place(apart, together)
    ti.root.dense(ti.i, len(rows) // 8).quant_array(ti.i, 8, 32).place(bins)
    given, out = ti.Vector.field(3, ti.f32, len(rows)), ti.Vector.field(9, ti.f32, len(rows))
    given.from_numpy(np.array(rows, np.float32))
    a, b, c, d, e = fields

    @ti.kernel
    def run():
        for n in given:
            v = given[n]
            a[n], b[n], c[n], d[n], e[n] = int(v.x), int(v.y), v.x, abs(v.y), v.z
            shared[n] = v
            bins[n] = int(v.z)
            a[n] += 7
            c[n] += v.y
        for n in given:
            out[n] = [a[n], b[n], c[n], d[n], e[n], shared[n].x, shared[n].y, shared[n].z, bins[n]]

    run()
    return out.to_numpy().tolist()


def matrices(rows):
    given = ti.Matrix.field(4, 4, ti.f32, ())
    given[None] = rows
    wide, small, out = ti.Matrix.field(4, 4, ti.f32, 5), ti.Matrix.field(3, 3, ti.f32, 7), ti.field(ti.f32, 16)

    @ti.kernel
    def run():
        A = given[None]
        B, u, v = A[:3, :3], A[0, :3], A[1, :3]
        wide[0], wide[1], wide[2] = A.inverse(), A @ A.transpose(), A * A - 1
        wide[3], wide[4] = A.cast(ti.i32), ti.Matrix.diag(4, 2.5) + ti.Matrix.identity(ti.f32, 4) + ti.Matrix.one(ti.f32, 4, 4)
        R, S = ti.polar_decompose(B)
        small[0], small[1], small[2], small[3] = B.inverse(), u.outer_product(v), R, S
        small[4] = ti.Matrix.rows([u.cross(v), u.normalized(0.5), B @ u])
        small[5] = ti.Matrix.cols([u, v, ti.Vector.unit(3, 1, ti.f32)])
        small[6] = ti.svd(B)[1]
        numbers = ti.Vector([
            A.determinant(), B.determinant(), A[:2, :2].determinant(), A.trace(), A.sum(), A.max(), A.min(), A.norm(),
            A.norm_sqr(), u.norm(0.5), u.norm_inv(0.5), u.dot(v), u[:2].cross(v[:2]), ti.f32((A > 0).any()), ti.f32((A > 0).all()), A.n * A.m,
        ])
        for k in ti.static(range(16)):
            out[k] = numbers[k]

    run()
    return [field.to_numpy().tolist() for field in (wide, small, out)]


for line in sys.stdin:
    name, given = json.loads(line)
    print("answer", json.dumps(globals()[name](given)), flush=True)
