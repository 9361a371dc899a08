import { mesh } from "topojson-client"

type Topology = Parameters<typeof mesh>[0]

const linesOf = async (isFine: boolean) => {
  const atlas = isFine
    ? await import("world-atlas/land-50m.json", { with: { type: "json" } })
    : await import("world-atlas/land-110m.json", { with: { type: "json" } })
  return mesh(atlas.default as unknown as Topology).coordinates
}

/** Natural Earth's coasts between these longitudes, in any convention, as one line with gaps. */
export const coastlines = async (west: number, east: number) => {
  const lines = await linesOf(east - west < 100)
  const x: Array<number | null> = []
  const y: Array<number | null> = []
  for (let turn = Math.floor((west + 180) / 360); 360 * turn - 180 < east; turn++) {
    for (const line of lines) {
      let isDrawing = false
      for (let at = 1; at < line.length; at++) {
        const [[lon0, lat0], [lon1, lat1]] = [line[at - 1], line[at]]
        // The polygons are cut along the date line and the pole, where there is no coast.
        const isCut = Math.abs(lon1 - lon0) > 180 || Math.min(Math.abs(lon0), Math.abs(lon1)) > 179.99
          || Math.min(lat0, lat1) < -89
        const [from, to] = [lon0 + 360 * turn, lon1 + 360 * turn]
        const isShown = !isCut && Math.max(from, to) >= west && Math.min(from, to) <= east
        if (isShown && !isDrawing) {
          x.push(null, from)
          y.push(null, lat0)
        }
        if (isShown) {
          x.push(to)
          y.push(lat1)
        }
        isDrawing = isShown
      }
    }
  }
  return { x, y }
}
