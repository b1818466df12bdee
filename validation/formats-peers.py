"""meshio and VTK as peers of the readers and writers; formats-peers.test.ts drives this.

    write FOLDER   saves FOLDER/seed.msh again in every mode that they have
    read FILE      prints what each of them finds in FILE, as JSON
"""

import itertools
import json
import sys

import meshio
import numpy
import vtk
from vtk.util.numpy_support import vtk_to_numpy


def load_vtu(path):
    reader = vtk.vtkXMLUnstructuredGridReader()
    reader.SetFileName(path)
    reader.Update()
    return reader.GetOutput()


def save(writer, data, path):
    writer.SetInputData(data)
    writer.SetFileName(path)
    assert writer.Write()


def write_with_meshio(folder):
    seed = meshio.read(f"{folder}/seed.msh")
    points, triangles = seed.points, seed.get_cells_type("triangle")
    data = {
        "point_data": {"height": points[:, 0] + 2 * points[:, 1], "flow": points.copy()},
        "cell_data": {"middle": [points[triangles, 0].mean(axis=1)]},
    }
    mesh = meshio.Mesh(points, [("triangle", triangles)], **data)
    for compression, header in itertools.product([None, "zlib"], ["UInt32", "UInt64"]):
        meshio.vtu.write(f"{folder}/data-meshio-{compression}-{header}.vtu", mesh, compression=compression, header_type=header)
    for binary in [False, True]:
        meshio.vtu.write(f"{folder}/data-meshio-{binary}.vtu", mesh, binary=binary)
        for version in ["4.2", "5.1"]:
            meshio.vtk.write(f"{folder}/data-meshio-{version}-{binary}.vtk", mesh, fmt_version=version, binary=binary)
        for version in ["2.2", "4.0", "4.1"]:
            meshio.gmsh.write(f"{folder}/data-meshio-{version}-{binary}.msh", mesh, fmt_version=version, binary=binary)
    for extension in ["mesh", "meshb", "su2"]:
        meshio.write(f"{folder}/bare-meshio.{extension}", meshio.Mesh(points[:, :2], [("triangle", triangles)]))


def write_with_vtk(folder):
    grid = load_vtu(f"{folder}/data-meshio-True.vtu")
    grid.GetPoints().GetData().GetRange(-1)  # Makes the writers add metadata.
    grid.GetPointData().GetArray("flow").SetComponentName(1, "north wards")
    grid.GetPointData().SetActiveScalars("height")
    grid.GetPointData().SetActiveVectors("flow")
    remark = vtk.vtkStringArray()
    remark.SetName("remark")
    for text in ["", "POINTS and a long text " * 5]:
        remark.InsertNextValue(text)
    grid.GetFieldData().AddArray(remark)
    surface = vtk.vtkGeometryFilter()
    surface.SetInputData(grid)
    surface.Update()
    for mode, encoded, zlib, wide, big in itertools.product([0, 1, 2], *[[0, 1]] * 4):
        writer = vtk.vtkXMLUnstructuredGridWriter()
        writer.SetDataMode(mode)
        writer.SetEncodeAppendedData(encoded)
        writer.SetCompressorType(zlib)
        writer.SetHeaderType(64 if wide else 32)
        writer.SetByteOrder(0 if big else 1)
        writer.SetBlockSize(1024)
        save(writer, grid, f"{folder}/data-vtk-{mode}{encoded}{zlib}{wide}{big}.vtu")
    save(vtk.vtkXMLPolyDataWriter(), surface.GetOutput(), f"{folder}/data-vtk.vtp")
    save(vtk.vtkXMLPUnstructuredGridWriter(), grid, f"{folder}/data-vtk-parallel.pvtu")
    for file_type, version, data in itertools.product([1, 2], [42, 51], [grid, surface.GetOutput()]):
        writer = vtk.vtkUnstructuredGridWriter() if data is grid else vtk.vtkPolyDataWriter()
        writer.SetFileType(file_type)
        writer.SetFileVersion(version)
        save(writer, data, f"{folder}/data-vtk-{file_type}-{version}-{data.GetClassName()}.vtk")


def flat(array):
    return numpy.asarray(array).ravel().tolist()


def read(path):
    mesh = meshio.read(path, "gmsh" if path.endswith(".msh") else None)
    arrays = {**mesh.point_data, **{name: mesh.get_cell_data(name, "triangle") for name in mesh.cell_data}}
    found = {"meshio": {"points": mesh.points[:, :2], "triangles": mesh.get_cells_type("triangle"), **arrays, **mesh.field_data}}
    if path.endswith(".vtu"):
        grid = load_vtu(path)
        count = int(numpy.sum(vtk_to_numpy(grid.GetCellTypesArray()) == vtk.VTK_TRIANGLE))
        found["vtk"] = {
            "points": vtk_to_numpy(grid.GetPoints().GetData())[:, :2],
            "triangles": vtk_to_numpy(grid.GetCells().GetConnectivityArray())[: 3 * count],
        }
        for data, end in [(grid.GetPointData(), None), (grid.GetCellData(), count), (grid.GetFieldData(), None)]:
            for i in range(data.GetNumberOfArrays()):
                found["vtk"][data.GetArrayName(i)] = vtk_to_numpy(data.GetArray(i))[:end]
    print(json.dumps({peer: {name: flat(array) for name, array in arrays.items()} for peer, arrays in found.items()}))


if sys.argv[1] == "write":
    write_with_meshio(sys.argv[2])
    write_with_vtk(sys.argv[2])
else:
    read(sys.argv[2])
