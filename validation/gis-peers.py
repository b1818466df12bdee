# Prints as JSON what GDAL and netCDF4 find in a results folder, at a longitude and latitude.
import json
import sys

import netCDF4
import numpy as np
from osgeo import gdal, osr

gdal.UseExceptions()
folder, longitude, latitude = sys.argv[1], float(sys.argv[2]), float(sys.argv[3])
image = gdal.Open(f'{folder}/maxDepth.tif')
system, globe = image.GetSpatialRef(), osr.SpatialReference()
globe.SetWellKnownGeogCS('CRS84')
x, y, _ = osr.CoordinateTransformation(globe, system).TransformPoint(longitude, latitude)
west, size, _, north, _, _ = image.GetGeoTransform()
band = image.GetRasterBand(1)
depths = np.ma.masked_equal(band.ReadAsArray(), band.GetNoDataValue())
found = {
    'code': system.GetAuthorityCode(None),
    'corner': [west, north],
    'depthThere': float(depths[int((north - y) / size), int((x - west) / size)]),
    'dryShare': float(depths.mask.mean()),
    'rasterVolume': float(depths.sum()) * size**2,
}
with netCDF4.Dataset(f'{folder}/results.nc') as file:
    mesh = next(each for each in file.variables.values() if getattr(each, 'cf_role', '') == 'mesh_topology')
    xs, ys = (file[name][:][file[mesh.face_node_connectivity][:]] for name in mesh.node_coordinates.split())
    areas = ((xs[:, 1] - xs[:, 0]) * (ys[:, 2] - ys[:, 0]) - (xs[:, 2] - xs[:, 0]) * (ys[:, 1] - ys[:, 0])) / 2
    dates = netCDF4.num2date(file['time'][:], file['time'].units)
    found |= {
        'smallestArea': float(areas.min()),
        'peakVolume': float((areas * file['maxDepth'][:]).sum()),
        'lastVolume': float((areas * file['h'][-1]).sum()),
        'dates': [date.isoformat() for date in dates],
    }
print(json.dumps(found))
