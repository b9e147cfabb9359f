"""Prints what plyfile finds in a PLY file's vertices, as JSON."""

import json
import sys

from plyfile import PlyData

ply = PlyData.read(sys.argv[1])
vertex = ply["vertex"]
channels = [[p.name, p.val_dtype, vertex[p.name].tolist()] for p in vertex.properties]
print(json.dumps({"text": ply.text, "order": ply.byte_order, "channels": channels}))
