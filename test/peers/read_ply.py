"""Prints what plyfile finds in a PLY file, as JSON."""

import json
import sys

from plyfile import PlyData

ply = PlyData.read(sys.argv[1])
vertex = ply["vertex"]
channels = [[p.name, p.val_dtype, vertex[p.name].tolist()] for p in vertex.properties]
face = ply["face"] if "face" in ply else None
faces = face and {p.name: [value.tolist() for value in face[p.name]] for p in face.properties}
print(json.dumps({"text": ply.text, "order": ply.byte_order, "channels": channels, "faces": faces}))
