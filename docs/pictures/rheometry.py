"""The result of docs/examples/rheometry.ts."""
import matplotlib.pyplot as plt
from reading import read_table


def draw():
    figure, (shear, extension) = plt.subplots(1, 2, figsize=(9, 3.2), layout="constrained")
    for axes, path in [(shear, "out/shear.csv"), (extension, "out/extension.csv")]:
        with open(path) as table:
            names = table.readline().strip().split(",")[1:]
        along, *curves = read_table(path)
        for name, curve in zip(names, curves):
            axes.semilogy(along, curve, "--" if name == "FENE-CR" else "-", label=name)
        axes.grid(alpha=0.3)
    shear.set(xscale="log", xlabel="λ × shear rate", ylabel="viscosity", title="Steady shear")
    extension.set(xlabel="time / λ", ylabel="extensional viscosity", title="Uniaxial extension at λ × rate = 2")
    extension.legend()
    return figure
