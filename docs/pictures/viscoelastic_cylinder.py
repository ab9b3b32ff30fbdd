"""The result of docs/examples/viscoelastic-cylinder.ts."""
import matplotlib.pyplot as plt
from matplotlib.colors import PowerNorm
from matplotlib.tri import Triangulation
from reading import frames, read_plane, read_table

CLAUS_PHILLIPS = [130.364, 126.626, 123.192, 120.593, 118.826, 117.776, 117.316]


def draw():
    figure, (curve, field) = plt.subplots(1, 2, figsize=(9, 3), layout="constrained", width_ratios=[1, 1.8])
    weissenberg, drag = read_table("out/cylinder.csv")
    curve.plot(weissenberg, drag, label="weakform")
    curve.plot(weissenberg[1:], CLAUS_PHILLIPS, "ko", fillstyle="none", label="Claus, Phillips 2013")
    curve.set(xlabel="Weissenberg number", ylabel="drag")
    curve.grid(alpha=0.3)
    curve.legend(loc="upper right", fontsize=8)
    half, arrays = read_plane(frames("out/cylinder.pvd")[0.7])
    for sign in (1, -1):
        mirrored = Triangulation(half.x, sign * half.y, half.triangles)
        shades = field.tripcolor(
            mirrored, arrays["stress"][:, 0], shading="gouraud", cmap="magma", norm=PowerNorm(0.5, 0, 120, clip=True)
        )
    field.set(xlim=(-3, 5), ylim=(-2, 2), aspect="equal", facecolor="0.7", xlabel="x", ylabel="y", title="Wi = 0.7")
    figure.colorbar(shades, ax=field, label="polymer stress, xx", shrink=0.85)
    return figure
