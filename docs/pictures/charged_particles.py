"""The result of docs/examples/charged-particles.ts."""
import matplotlib.pyplot as plt
from matplotlib.tri import Triangulation
from reading import read_plane, read_table


def draw():
    figure, (curves, section) = plt.subplots(1, 2, figsize=(9, 3.3), layout="constrained")
    gaps, classical, correlated = read_table("out/charged-particles.csv")
    curves.plot(1e9 * gaps, 1e12 * classical, "o-", label="ℓ = 0")
    curves.plot(1e9 * gaps, 1e12 * correlated, "s-", label="ℓ = 1 nm")
    curves.set(xlabel="gap (nm)", ylabel="repulsion (pN)", title="Like charges can attract")
    curves.grid(alpha=0.3)
    curves.legend()
    half, arrays = read_plane("out/charged-particles.vtu", 1e-9)
    for sign in (1, -1):
        lying = Triangulation(half.y, sign * half.x, half.triangles)
        shades = section.tripcolor(
            lying, 1e3 * arrays["potential"], shading="gouraud", cmap="RdBu_r", vmin=-5, vmax=5
        )
    for centre in (-5.5, 5.5):
        section.add_patch(plt.Circle((centre, 0), 4, color="0.6"))
    section.set(xlim=(-14, 14), ylim=(-9, 9), aspect="equal", xlabel="z (nm)", ylabel="r (nm)")
    section.set(title="ℓ = 1 nm, gap 3 nm")
    figure.colorbar(shades, ax=section, label="potential (mV)", extend="both")
    return figure
