"""Prints what usd-core finds in a stage, frame by frame, as JSON."""

import json
import sys

from pxr import Usd, UsdGeom

stage = Usd.Stage.Open(sys.argv[1])
points = UsdGeom.Points(stage.GetPrimAtPath("/moraine/particles"))
mesh = UsdGeom.Mesh(stage.GetPrimAtPath("/moraine/surface"))


def at(time):
    heat = UsdGeom.PrimvarsAPI(points).GetPrimvar("heat")
    counts, indices = mesh.GetFaceVertexCountsAttr().Get(time), mesh.GetFaceVertexIndicesAttr().Get(time)
    return {
        "points": [x for point in points.GetPointsAttr().Get(time) for x in point],
        "ids": list(points.GetIdsAttr().Get(time)),
        "heat": list(heat.Get(time)),
        "faces": len(counts),
        "valid": UsdGeom.Mesh.ValidateTopology(indices, counts, len(mesh.GetPointsAttr().Get(time)))[0],
    }


print(
    json.dumps(
        {
            "fps": stage.GetTimeCodesPerSecond(),
            "up": UsdGeom.GetStageUpAxis(stage),
            "metres": UsdGeom.GetStageMetersPerUnit(stage),
            "samples": points.GetPointsAttr().GetTimeSamples(),
            "frames": [at(t) for t in range(int(stage.GetStartTimeCode()), int(stage.GetEndTimeCode()) + 1)],
        }
    )
)
