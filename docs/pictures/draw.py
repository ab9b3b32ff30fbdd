"""Draws the manual's pictures from the files that its examples write into out/.

Run the example first, then from the root of the checkout, with Debian's python3-vtk9 and
python3-matplotlib:  /usr/bin/python3 docs/pictures/draw.py NAME
"""
import importlib
import sys

import matplotlib

matplotlib.use("Agg")
sys.dont_write_bytecode = True

for name in sys.argv[1:]:
    figure = importlib.import_module(name.replace("-", "_")).draw()
    figure.savefig(f"docs/pictures/{name}.png", dpi=100, metadata={"Software": None})
