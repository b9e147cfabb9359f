"""Run by Blender: imports the PLY files after "--", and prints what each holds as a line of JSON."""

import json
import sys

import bmesh
import bpy

for path in sys.argv[sys.argv.index("--") + 1 :]:
    (bpy.ops.wm.ply_import if bpy.app.version >= (3, 6) else bpy.ops.import_mesh.ply)(filepath=path)
    data = bpy.context.selected_objects[0].data
    mesh = bmesh.new()
    mesh.from_mesh(data)
    found = {"vertices": len(mesh.verts), "faces": len(mesh.faces), "volume": round(mesh.calc_volume(signed=True), 4)}
    print("FOUND", json.dumps(found))
