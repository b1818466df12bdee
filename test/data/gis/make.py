# Writes this folder's files with GDAL and netCDF4 (Debian: python3-gdal, python3-netcdf4). All values are made up.
import netCDF4
import numpy as np
from osgeo import gdal, ogr, osr

gdal.UseExceptions()
X, Y = 382000, 6354000


def system(code):
    crs = osr.SpatialReference()
    crs.ImportFromEPSG(code)
    crs.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return crs


def plane(x, y):
    return 10 + 0.1 * (x - X) + 0.01 * (y - Y)


def image(name, kind, values, transform, code, options, setup=lambda file: None):
    file = gdal.GetDriverByName('GTiff').Create(name, values.shape[1], values.shape[0], 1, kind, options)
    file.SetGeoTransform(transform)
    file.SetSpatialRef(system(code))
    file.GetRasterBand(1).WriteArray(values)
    setup(file)


x, y = np.meshgrid(X - 7.5 + 5 * np.arange(24), Y + 107.5 - 5 * np.arange(24))
corner = [X - 10, 5, 0, Y + 110, 0, -5]
image('tiled.tif', gdal.GDT_Float32, plane(x, y), corner, 32756, ['TILED=YES', 'BLOCKXSIZE=16', 'BLOCKYSIZE=16', 'COMPRESS=DEFLATE', 'PREDICTOR=3'])
image('scaled.tif', gdal.GDT_Int16, np.round(1000 * (plane(x, y) - 10)), corner, 32756, ['ENDIANNESS=BIG', 'COMPRESS=LZW'],
      lambda file: (file.GetRasterBand(1).SetScale(0.001), file.GetRasterBand(1).SetOffset(10)))
image('points.tif', gdal.GDT_Float64, plane(x, y), corner, 28356, ['BIGTIFF=YES', 'COMPRESS=DEFLATE'], lambda file: file.SetMetadataItem('AREA_OR_POINT', 'Point'))
to_degrees, to_metres = (osr.CoordinateTransformation(system(a), system(b)) for a, b in [(32756, 4326), (4326, 32756)])
west, north, _ = to_degrees.TransformPoint(X - 30, Y + 130)
heights = [[plane(*to_metres.TransformPoint(west + (i + 0.5) * 1e-4, north - (j + 0.5) * 1e-4)[:2]) for i in range(18)] for j in range(16)]
image('degrees.tif', gdal.GDT_Float32, np.array(heights), [west, 1e-4, 0, north, 0, -1e-4], 4326, [])

# Forest west of x = 40 with a clearing, and a field east of it; in the neighbouring UTM zone.
ring = lambda x0, y0, x1, y1: f'({X+x0} {Y+y0},{X+x1} {Y+y0},{X+x1} {Y+y1},{X+x0} {Y+y1},{X+x0} {Y+y0})'
ZONES = [('forêt', 0.1, f'POLYGON({ring(-5, -5, 40, 105)},{ring(10, 10, 30, 30)})'), ('field', 0.035, f'POLYGON({ring(40, -5, 105, 105)})')]
for name, driver, code, options in [('zones.shp', 'ESRI Shapefile', 32755, []), ('zones.geojson', 'GeoJSON', 4326, ['RFC7946=YES', 'COORDINATE_PRECISION=9']),
                                    ('zones-wkt.csv', 'CSV', 32756, ['GEOMETRY=AS_WKT'])]:
    file = ogr.GetDriverByName(driver).CreateDataSource(name)
    layer = file.CreateLayer('zones', system(code), ogr.wkbPolygon, options)
    layer.CreateField(ogr.FieldDefn('use', ogr.OFTString))
    layer.CreateField(ogr.FieldDefn('n', ogr.OFTReal))
    for use, n, wkt in ZONES:
        feature, shape = ogr.Feature(layer.GetLayerDefn()), ogr.CreateGeometryFromWkt(wkt)
        shape.Transform(osr.CoordinateTransformation(system(32756), system(code)))
        feature.SetGeometry(shape)
        feature['use'], feature['n'] = use, n
        layer.CreateFeature(feature)
    file = None

# A square and a pentagon with the area 2.25. The flow is (hours, 0), packed into shorts.
for name, form, is_turned in [('flow-classic.nc', 'NETCDF3_CLASSIC', False), ('flow-4.nc', 'NETCDF4', True)]:
    with netCDF4.Dataset(name, 'w', format=form) as file:
        for dimension, size in [('time', None), ('node', 7), ('face', 2), ('most', 5)]:
            file.createDimension(dimension, size)
        file.createVariable('mesh', 'i4').setncatts(
            dict(cf_role='mesh_topology', topology_dimension=2, node_coordinates='x y', face_node_connectivity='faces', face_dimension='face'))
        file.createVariable('x', 'f8', 'node')[:] = [0, 1, 2, 2.5, 2, 1, 0]
        file.createVariable('y', 'f4', 'node')[:] = [0, 0, 0, 0.5, 1, 1, 1]
        table = np.array([[1, 2, 6, 7, -9], [2, 3, 4, 5, 6]])
        faces = file.createVariable('faces', '>i4' if is_turned else 'i4', ('most', 'face') if is_turned else ('face', 'most'), fill_value=-9,
                                    endian='big' if is_turned else 'native')
        faces.start_index = 1
        faces[:] = table.T if is_turned else table
        time = file.createVariable('time', 'f8', 'time')
        time.units = 'hours since 2024-1-1 6:0:0'
        time[:] = [0, 1, 2]
        file.createVariable('bed', 'f4', 'face')[:] = [3, 4]
        for variable, standard, rate in [('east', 'eastward', 1), ('north', 'northward', 0)]:
            flow = file.createVariable(variable, 'i2', ('time', 'node'), zlib=is_turned)
            flow.setncatts(dict(standard_name=f'{standard}_sea_water_velocity', scale_factor=0.001))
            flow[:] = rate * np.outer([0, 1, 2], np.ones(7))
