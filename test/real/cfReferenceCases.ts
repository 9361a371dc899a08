// One small file for each way in which CF variables name each other, as the body of a CDL file.

const STATIONS =
  `float lat(station) ; lat:units = "degrees_north" ; char name(station, strlen) ; name:cf_role = "timeseries_id" ;`
const STATION_DATA = `lat = 10, 20, 30 ; name = "a", "bb", "ccc" ;`

export const referenceCases: Record<string, string> = {
  "gathered, without coordinate variables": `
    dimensions: y = 2 ; x = 3 ; land = 4 ;
    variables: int land(land) ; land:compress = "y x" ; float q(land) ;
    data: land = 0, 2, 3, 5 ; q = 1, 2, 3, 4 ;`,
  contiguous: `
    dimensions: station = 3 ; obs = 6 ; strlen = 3 ;
    variables: ${STATIONS} int size(station) ; size:sample_dimension = "obs" ; float alt(station) ;
      double time(obs) ; float q(obs) ; q:coordinates = "time lat name" ; :featureType = "timeSeries" ;
    data: ${STATION_DATA} size = 2, 0, 4 ; alt = 5, 6, 7 ; time = 0, 1, 0, 1, 2, 3 ; q = 1, 2, 3, 4, 5, 6 ;`,
  indexed: `
    dimensions: station = 3 ; obs = UNLIMITED ; strlen = 3 ;
    variables: ${STATIONS} int of(obs) ; of:instance_dimension = "station" ; float q(obs) ; q:coordinates = "lat" ;
    data: ${STATION_DATA} of = 2, 0, 1, 0, 2 ; q = 1, 2, 3, 4, 5 ;`,
  "indexed and contiguous": `
    dimensions: station = 3 ; profile = 4 ; obs = 7 ; strlen = 3 ;
    variables: ${STATIONS} int of(profile) ; of:instance_dimension = "station" ; double time(profile) ;
      int size(profile) ; size:sample_dimension = "obs" ; float z(obs) ; float q(obs) ; q:coordinates = "time lat z" ;
    data: ${STATION_DATA} of = 2, 0, 1, 0 ; time = 1, 2, 3, 4 ; size = 2, 1, 3, 1 ; z = 1, 2, 1, 1, 2, 3, 1 ;
      q = 1, 2, 3, 4, 5, 6, 7 ;`,
  polygons: `
    dimensions: basin = 3 ; node = 13 ; part = 4 ;
    variables: int shape ; shape:geometry_type = "polygon" ; shape:node_coordinates = "x y" ; shape:node_count = "n" ;
      shape:part_node_count = "pn" ; shape:interior_ring = "ring" ; shape:coordinates = "lat" ; shape:grid_mapping = "crs" ;
      int crs ; double x(node) ; double y(node) ; int n(basin) ; int pn(part) ; int ring(part) ;
      double lat(basin) ; lat:nodes = "y" ; float q(basin) ; q:geometry = "shape" ; q:coordinates = "lat" ;
    data: x = 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12 ; y = 9, 8, 7, 6, 5, 4, 3, 2, 1, 0, 1, 2, 3 ; n = 3, 7, 3 ;
      pn = 3, 4, 3, 3 ; ring = 0, 0, 1, 0 ; lat = 1, 2, 3 ; q = 1, 2, 3 ;`,
  mesh: `
    dimensions: node = 5 ; edge = 7 ; face = 3 ; two = 2 ; three = 3 ;
    variables: int mesh ; mesh:cf_role = "mesh_topology" ; mesh:node_coordinates = "x y" ; mesh:face_dimension = "face" ;
      mesh:face_node_connectivity = "fn" ; mesh:edge_node_connectivity = "en" ; mesh:face_edge_connectivity = "fe" ;
      mesh:face_face_connectivity = "ff" ; double x(node) ; double y(node) ; int fn(three, face) ; fn:start_index = 1 ;
      int en(edge, two) ; int fe(face, three) ; int ff(face, two) ; ff:_FillValue = -1 ;
      float h(node) ; h:mesh = "mesh" ; h:location = "node" ; float u(edge) ; u:mesh = "mesh" ; u:location = "edge" ;
      float q(face) ; q:mesh = "mesh" ; q:location = "face" ;
    data: x = 0, 1, 2, 3, 4 ; y = 0, 1, 0, 1, 0 ; fn = 1, 2, 3, 2, 3, 4, 3, 4, 5 ;
      en = 0, 1, 0, 2, 1, 2, 1, 3, 2, 3, 2, 4, 3, 4 ; fe = 0, 1, 2, 2, 3, 4, 4, 5, 6 ; ff = 1, _, 0, 2, 1, _ ;
      h = 1, 2, 3, 4, 5 ; u = 1, 2, 3, 4, 5, 6, 7 ; q = 1, 2, 3 ;`,
  "tie points": `
    dimensions: time = 3 ; x = 4 ; tie = 2 ; area = 1 ;
    variables: int fit ; fit:tie_point_mapping = "x: at tie area" ; fit:interpolation_parameters = "w: w" ;
      int at(tie) ; float w(area) ; float lon(tie) ; lon:bounds_tie_points = "lon_ends" ; float lon_ends(tie) ;
      float q(time, x) ; q:coordinate_interpolation = "lon: fit" ;
    data: at = 0, 3 ; w = 1 ; lon = 5, 8 ; lon_ends = 4.5, 8.5 ; q = 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12 ;`,
  "measures, mappings and methods": `
    dimensions: time = 2 ; x = 3 ; nv = 2 ;
    variables: double time(time) ; time:climatology = "span" ; double span(time, nv) ; double x(x) ; double z ;
      double sensor ; int crs ; int rounding ; float area(x) ; byte flag(time, x) ; flag:coordinates = "sensor" ;
      float q(time, x) ; q:grid_mapping = "crs: x" ; q:cell_measures = "area: area" ; q:ancillary_variables = "flag" ;
      q:quantization = "rounding" ; q:coordinates = "z" ; q:cell_methods = "time: mean z: point" ;
      float r(time, x) ; r:cell_measures = "area: area" ; r:ancillary_variables = "flag" ;
    data: time = 0, 1 ; span = 0, 1, 1, 2 ; x = 1, 2, 3 ; z = 2 ; sensor = 4 ; area = 1, 2, 3 ; flag = 1, 2, 3, 4, 5, 6 ;
      q = 1, 2, 3, 4, 5, 6 ; r = 1, 2, 3, 4, 5, 6 ;`
}
