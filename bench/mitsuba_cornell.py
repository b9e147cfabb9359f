"""Renders the Cornell box of cornell.ts, given as JSON on standard input, with Mitsuba's scalar variant."""

import json
import math
import sys
import time

import drjit as dr
import mitsuba as mi
import numpy as np

job = json.load(sys.stdin)
mi.set_variant("scalar_rgb")
dr.set_thread_count(job["threads"])
T = mi.ScalarTransform4f
glass, metal, light, camera, side = (job[key] for key in ("glass", "metal", "light", "camera", "side"))


def rgb(color):
    return {"type": "rgb", "value": color}


def matte(wall):
    return {"type": "diffuse", "reflectance": rgb(wall["color"])}


def ball(shape, bsdf):
    return {"type": "sphere", "center": shape["center"], "radius": shape["radius"], "bsdf": bsdf}


scene = {
    "type": "scene",
    "integrator": {"type": "path", "max_depth": job["bounces"] + 1, "block_size": 16},
    "sensor": {
        "type": "perspective",
        "fov": math.degrees(2 * math.atan(18 / camera["focalLength"])),
        "to_world": T().look_at(origin=[0, 0, camera["distance"]], target=[0, 0, 0], up=[0, 1, 0]),
        "film": {"type": "hdrfilm", "width": side, "height": side, "pixel_format": "rgba", "rfilter": {"type": "box"}},
        "sampler": {"type": job["sampler"], "sample_count": job["samples"]},
    },
    "glass": ball(glass, {"type": "dielectric", "int_ior": glass["ior"], "ext_ior": 1.0}),
    "metal": ball(
        metal,
        {"type": "principled", "base_color": rgb(metal["color"]), "metallic": 1.0, "roughness": metal["roughness"]},
    ),
    "lamp": {
        "type": "rectangle",
        "to_world": T().translate([0, light["height"], 0]).rotate([1, 0, 0], 90).scale(light["side"] / 2),
        "emitter": {"type": "area", "radiance": rgb([light["radiance"]] * 3)},
        # Moraine's lights hide nothing, so this one reflects as the ceiling behind it would.
        "bsdf": matte(job["walls"][1]),
    },
}
for index, wall in enumerate(job["walls"]):
    place = T().translate(wall["center"]).scale([size / 2 for size in wall["size"]])
    scene[f"wall{index}"] = {"type": "cube", "to_world": place, "bsdf": matte(wall)}
scene = mi.load_dict(scene)

takes = []
for seed in job["seeds"]:
    start, used = time.perf_counter(), time.process_time()
    image = mi.render(scene, seed=seed)
    times = {"seconds": time.perf_counter() - start, "processorSeconds": time.process_time() - used}
    takes.append({"width": side, "height": side, "linear": np.array(image).ravel().tolist(), **times})
print(json.dumps({"version": mi.__version__, "takes": takes}))
