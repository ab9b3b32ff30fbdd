"""The result of docs/examples/moving-mesh.ts."""
import matplotlib.pyplot as plt
from reading import frames, read_plane, read_table


def draw():
    figure, (*maps, curve) = plt.subplots(1, 3, figsize=(10, 3.2), layout="constrained")
    files = frames("out/moving-mesh.pvd")
    for axes, moment in zip(maps, [min(files), max(files)]):
        mesh, arrays = read_plane(files[moment], 1e-9)
        shades = axes.tripcolor(
            mesh, arrays["concentration_Cl"], shading="gouraud", cmap="YlOrRd", vmin=10, vmax=70
        )
        axes.triplot(mesh, color="0.2", linewidth=0.3)
        axes.set(xlim=(10, 50), ylim=(0, 36), aspect="equal")
        axes.set(xlabel="x (nm)", ylabel="y (nm)", title=f"{1e6 * moment:g} µs")
    figure.colorbar(shades, ax=maps, label="chloride (mol/m³)", extend="max")
    times, moving, fixed, fine = read_table("out/moving-mesh.csv")
    curve.plot(1e6 * times, 1e9 * fine, "k", label="fine mesh, quadratic")
    curve.plot(1e6 * times, 1e9 * moving, "--", label="moving mesh")
    curve.plot(1e6 * times, 1e9 * fixed, ":", label="same mesh, fixed")
    curve.set(xlabel="time (µs)", ylabel="charge (nC/m)", title="The electrode charges")
    curve.grid(alpha=0.3)
    curve.legend()
    return figure
