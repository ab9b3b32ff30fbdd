"""The result of docs/pictures/meshes.ts."""
import matplotlib.pyplot as plt
from reading import read_plane

TITLES = {"graded": "triangulate", "voronoi": "voronoi", "layers": "boundaryLayers", "moved": "redistribute"}


def draw():
    figure, panels = plt.subplots(1, 4, figsize=(11, 3.3), layout="constrained")
    for axes, (name, title) in zip(panels, TITLES.items()):
        triangles, arrays = read_plane(f"out/pictures/{name}.vtu")
        if "owners" in arrays:
            axes.tripcolor(triangles, arrays["owners"] % 20, cmap="tab20")
        else:
            axes.triplot(triangles, linewidth=0.4, color="0.15")
        axes.set(title=title, aspect="equal")
        axes.axis("off")
    return figure
