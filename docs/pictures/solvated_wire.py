"""The result of docs/examples/solvated-wire.ts."""
import matplotlib.pyplot as plt
from matplotlib.patches import Circle
from reading import frames, read_plane, read_table


def draw():
    figure, (curve, early, late) = plt.subplots(1, 3, figsize=(10, 3.1), layout="constrained")
    times, charges = read_table("out/solvated-wire.csv")
    curve.plot(1e9 * times, 1e9 * charges)
    curve.set(xlabel="time (ns)", ylabel="charge (nC/m)", title="The wire charges")
    curve.grid(alpha=0.3)
    files = frames("out/solvated-wire.pvd")

    triangles, arrays = read_plane(files[4e-10], 1e-9)
    flux = arrays["flux_Cl"]
    shades = early.tripcolor(triangles, (flux**2).sum(axis=1) ** 0.5, shading="gouraud", vmin=0)
    early.set(title="At 0.4 ns")
    figure.colorbar(shades, ax=early, label="chloride flux (mol/m²s)")

    triangles, arrays = read_plane(files[max(files)], 1e-9)
    shades = late.tripcolor(triangles, arrays["concentration_Cl"], shading="gouraud", cmap="YlOrRd")
    late.triplot(triangles, color="k", linewidth=0.1)
    late.set(xlim=(0, 4), ylim=(-2, 2), title="At 4 ns")
    figure.colorbar(shades, ax=late, label="chloride (mol/m³)")

    for axes in (early, late):
        axes.add_patch(Circle((2, 0), 1, color="0.6", linewidth=0))
        axes.set(xlabel="x (nm)", ylabel="y (nm)", aspect="equal")
    return figure
