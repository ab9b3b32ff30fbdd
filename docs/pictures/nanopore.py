"""The result of docs/examples/nanopore.ts."""
import matplotlib.pyplot as plt
from matplotlib.tri import Triangulation
from reading import frames, read_plane, read_table


def draw():
    figure, (curve, *maps) = plt.subplots(
        1, 3, figsize=(9, 3.3), layout="constrained", width_ratios=[2.2, 1, 1]
    )
    voltages, currents = read_table("out/nanopore.csv")
    curve.plot(voltages, 1e9 * currents, "o-")
    curve.set(xlabel="voltage (V)", ylabel="current (nA)", title="The pore rectifies")
    curve.grid(alpha=0.3)
    files = frames("out/nanopore.pvd")
    for axes, voltage in zip(maps, [-0.5, 0.5]):
        half, arrays = read_plane(files[voltage], 1e-9)
        for sign in (1, -1):
            mirrored = Triangulation(sign * half.x, half.y, half.triangles)
            shades = axes.tripcolor(
                mirrored, arrays["concentration_Cl"], shading="gouraud", cmap="RdBu_r", vmin=0, vmax=200
            )
        axes.set(xlim=(-22, 22), ylim=(-15, 75), aspect="equal", facecolor="0.6")
        axes.set(xlabel="r (nm)", ylabel="z (nm)", title=f"{voltage:+} V")
    figure.colorbar(shades, ax=maps, label="chloride (mol/m³)", extend="max")
    return figure
