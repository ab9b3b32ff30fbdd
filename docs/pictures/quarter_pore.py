"""The result of docs/examples/quarter-pore.ts."""
import matplotlib.pyplot as plt
import numpy as np
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkCommonDataModel import vtkPolyData, vtkStaticCellLocator
from vtkmodules.vtkFiltersCore import vtkProbeFilter
from vtkmodules.vtkFiltersGeneral import vtkDataSetTriangleFilter
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader


def cut(path, radii, heights):
    """The point arrays on the plane x = y, at distances from the axis and heights in nanometres."""
    reader = vtkXMLUnstructuredGridReader()
    reader.SetFileName(path)
    across = np.abs(radii.ravel()) / np.sqrt(2)
    points, cloud, probe = vtkPoints(), vtkPolyData(), vtkProbeFilter()
    points.SetData(numpy_to_vtk(1e-9 * np.column_stack([across, across, heights.ravel()]), deep=True))
    cloud.SetPoints(points)
    probe.SetInputData(cloud)
    # VTK misses points in curved cells, so they are split into straight ones.
    splitter = vtkDataSetTriangleFilter()
    splitter.SetInputConnection(reader.GetOutputPort())
    probe.SetSourceConnection(splitter.GetOutputPort())
    probe.SetCellLocatorPrototype(vtkStaticCellLocator())
    probe.Update()
    data = probe.GetOutput().GetPointData()
    found = vtk_to_numpy(data.GetArray("vtkValidPointMask")).reshape(radii.shape) == 1

    def read(name):
        values = vtk_to_numpy(data.GetArray(name)).reshape(*radii.shape, -1)
        return np.where(found[..., None], values, np.nan)

    return read


def draw():
    radii, heights = np.meshgrid(np.linspace(-18, 18, 120), np.linspace(-18, 18, 120))
    read = cut("out/quarter-pore.vtu", radii, heights)
    in_membrane = (np.abs(radii) > 4) & (np.abs(heights) < 6)
    maps = [
        ("potential (mV)", 1e3 * read("potential")[..., 0], "cividis"),
        ("potassium (mol/m³)", np.ma.array(read("concentration_K")[..., 0], mask=in_membrane), "magma"),
        ("speed (mm/s)", np.ma.array(1e3 * np.linalg.norm(read("velocity"), axis=2), mask=in_membrane), "viridis"),
    ]
    figure, panels = plt.subplots(1, 3, figsize=(9, 3.1), layout="constrained", sharey=True)
    for axes, (title, values, colours) in zip(panels, maps):
        figure.colorbar(axes.pcolormesh(radii, heights, values, cmap=colours), shrink=0.7)
        for side in (1, -1):
            axes.plot(side * np.array([18, 4, 4, 18]), [6, 6, -6, -6], color="white", linewidth=0.8)
        axes.set(title=title, xlabel="r (nm)", aspect="equal", facecolor="0.6")
    panels[0].set(ylabel="z (nm)")
    return figure
