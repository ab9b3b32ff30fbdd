"""Reads weakform's output for the pictures."""
import os
import xml.etree.ElementTree as xml

import numpy as np
from matplotlib.tri import Triangulation
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkFiltersGeneral import vtkDataSetTriangleFilter
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader


def read_plane(path, unit=1):
    """The triangles of a plane VTU file, with lengths in `unit`, and its point arrays by name."""
    reader = vtkXMLUnstructuredGridReader()
    reader.SetFileName(path)
    splitter = vtkDataSetTriangleFilter()
    splitter.SetInputConnection(reader.GetOutputPort())
    splitter.Update()
    grid = splitter.GetOutput()
    points = vtk_to_numpy(grid.GetPoints().GetData()) / unit
    cells = vtk_to_numpy(grid.GetCells().GetConnectivityArray()).reshape(-1, 3)
    data = grid.GetPointData()
    names = [data.GetArrayName(k) for k in range(data.GetNumberOfArrays())]
    arrays = {name: vtk_to_numpy(data.GetArray(name)) for name in names}
    return Triangulation(points[:, 0], points[:, 1], cells), arrays


def frames(path):
    """The files of a PVD series, by time."""
    entries = xml.parse(path).iter("DataSet")
    folder = os.path.dirname(path)
    return {float(entry.get("timestep")): os.path.join(folder, entry.get("file")) for entry in entries}


def read_table(path):
    """The columns of a CSV file of numbers."""
    return np.loadtxt(path, delimiter=",", skiprows=1, unpack=True)
