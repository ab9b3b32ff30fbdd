"""The result of docs/examples/capacitance.ts."""
import matplotlib.pyplot as plt
from reading import read_table

NAMES = ["equal sizes", "unequal sizes", "solvation"]


def draw():
    figure, (left, right) = plt.subplots(1, 2, figsize=(9, 3.3), layout="constrained")
    potentials, *curves = read_table("out/capacitance.csv")
    distances, *profiles = read_table("out/capacitance-layer.csv")
    for name, curve, profile in zip(NAMES, curves, profiles):
        left.plot(potentials, curve, label=name)
        right.plot(1e9 * distances, profile / 1000, label=name)
    left.set(xlabel="potential (V)", ylabel="capacitance (F/m²)", title="Crowding bends the curve down")
    right.set(xlabel="distance (nm)", ylabel="anions (mol/L)", title="The layer at 0.5 V")
    for axes in (left, right):
        axes.set_ylim(bottom=0)
        axes.grid(alpha=0.3)
    right.legend()
    return figure
