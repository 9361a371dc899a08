/** The colours of Okabe and Ito, which stay apart under the common kinds of colour blindness. */
export const palette = {
  blue: "#0072b2",
  vermilion: "#d55e00",
  green: "#009e73",
  purple: "#cc79a7",
  orange: "#e69f00",
  sky: "#56b4e9",
  grey: "#808080"
} as const

export const INK = "#222222"
export const FAINT_INK = "#595959"
export const GRID = "#e6e6e6"

const cycle = Object.values(palette)

export const colorAt = (index: number): string => cycle[index % cycle.length]
