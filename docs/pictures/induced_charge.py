"""The result of docs/examples/induced-charge.ts."""
import matplotlib.pyplot as plt
import numpy as np
from matplotlib.tri import LinearTriInterpolator, Triangulation
from reading import read_plane, read_table


def draw():
    figure, (field, curve) = plt.subplots(
        1, 2, figsize=(10, 2.9), width_ratios=(2, 1), layout="constrained"
    )
    triangles, arrays = read_plane("out/induced-charge.vtu", 1e-9)
    charge = (arrays["concentration_cation"] - arrays["concentration_anion"]) / 1000
    shades = field.tripcolor(triangles, charge, shading="gouraud", cmap="RdBu_r", vmin=-3, vmax=3)
    figure.colorbar(shades, ax=field, label="cations − anions (mol/L)", shrink=0.8)

    points, first = np.unique(np.c_[triangles.x, triangles.y].round(6), axis=0, return_index=True)
    joined = Triangulation(*points.T)
    grid = np.meshgrid(np.linspace(-6, 6, 300), np.linspace(0.01, 4.99, 150))
    u, v = (LinearTriInterpolator(joined, arrays["velocity"][first, k])(*grid) for k in (0, 1))
    field.streamplot(*grid, u, v, color="0.25", linewidth=0.6, density=1.1, arrowsize=0.7)
    field.plot([-2.5, 2.5], [-0.1, -0.1], color="k", linewidth=4, solid_capstyle="butt")
    field.set(xlim=(-6, 6), ylim=(-0.2, 5), xlabel="x (nm)", ylabel="y (nm)", aspect="equal")
    field.set(title="Solvated ions over a floating strip")

    places, solvated, bare = read_table("out/induced-charge.csv")
    curve.plot(1e9 * places, solvated, label="solvated")
    curve.plot(1e9 * places, bare, "--", label="point ions")
    curve.set(xlabel="x (nm)", ylabel="upward velocity (m/s)", title="At y = 2 nm")
    curve.grid(alpha=0.3)
    curve.legend(fontsize=8)
    return figure
