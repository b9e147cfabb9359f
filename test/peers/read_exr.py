"""Prints the channels that OpenEXR finds in a file, as JSON."""

import json
import sys

import OpenEXR

with OpenEXR.File(sys.argv[1], separate_channels=True) as exr:
    print(json.dumps({name: channel.pixels.ravel().tolist() for name, channel in exr.channels().items()}))
