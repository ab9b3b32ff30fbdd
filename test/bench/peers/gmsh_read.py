"""Times gmsh's reading of the files that programs/read-mesh.ts made, each in a new process."""

import json
import subprocess
import sys
import time

import gmsh


def time_read(path):
    gmsh.initialize()
    gmsh.option.setNumber("General.Terminal", 0)
    start = time.perf_counter()
    gmsh.open(path)
    seconds = time.perf_counter() - start
    return seconds, int(gmsh.option.getNumber("Mesh.NbTriangles"))


def time_all():
    figures, cells = {}, {}
    for kind in ("text", "binary"):
        output = subprocess.check_output([sys.executable, __file__, f"large-{kind}.msh"])
        figures[f"{kind} seconds"], cells[kind] = json.loads(output)
    return {"figures": figures, "cells": cells}


print(json.dumps(time_read(sys.argv[1]) if len(sys.argv) > 1 else time_all()))
