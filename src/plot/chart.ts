/** What a chart is made of. These are plain values: `figure` draws them. */

export interface Axis {
  readonly label: string
  /** By default `linear`. On a `date` axis values are milliseconds since 1970, shown in UTC. */
  readonly scale?: "linear" | "log" | "date" | undefined
  /** Names for the positions 0, 1, 2 and so on, which run left to right or top to bottom. */
  readonly categories?: ReadonlyArray<string> | undefined
  /** Values that the axis reaches even if the data do not. */
  readonly include?: ReadonlyArray<number> | undefined
  /** Puts ticks at whole numbers only. */
  readonly whole?: boolean | undefined
}

export type Direction = "x" | "y"
export type Shape = "circle" | "square" | "diamond" | "cross"

interface Styled {
  /** Lists the mark in the legend. */
  readonly label?: string | undefined
  /** By default the next of the palette. */
  readonly color?: string | undefined
  readonly opacity?: number | undefined
}

/** Has a gap wherever a value is not finite. */
export interface Line extends Styled {
  readonly kind: "line"
  readonly x: ArrayLike<number>
  readonly y: ArrayLike<number>
  readonly dashed?: boolean | undefined
}

export interface Points extends Styled {
  readonly kind: "points"
  readonly x: ArrayLike<number>
  readonly y: ArrayLike<number>
  readonly shape?: Shape | undefined
  readonly radius?: number | undefined
  /** Written beside the points as far as there is room, earlier ones first. */
  readonly names?: ReadonlyArray<string> | undefined
}

/** Bars from zero to `value` along one axis, centred on `at` of the other. */
export interface Bars extends Styled {
  readonly kind: "bars"
  readonly along: Direction
  readonly at: ArrayLike<number>
  readonly value: ArrayLike<number>
  /** In the units of `at`. */
  readonly thickness: number
}

export interface ErrorBars extends Styled {
  readonly kind: "errorBars"
  readonly along: Direction
  readonly at: ArrayLike<number>
  readonly low: ArrayLike<number>
  readonly high: ArrayLike<number>
}

/** A dashed reference line across the panel, where `axis` has `value`. */
export interface Rule extends Styled {
  readonly kind: "rule"
  readonly axis: Direction
  readonly value: number
}

export type Mark = Line | Points | Bars | ErrorBars | Rule

export interface Panel {
  readonly title?: string | undefined
  readonly x: Axis
  readonly y: Axis
  /** Later marks cover earlier ones. */
  readonly marks: ReadonlyArray<Mark>
}

export interface Figure {
  readonly title: string
  /** Shown under the title. */
  readonly subtitle?: string | undefined
  /** For screen readers. */
  readonly description: string
  /** Row by row. `undefined` leaves a cell empty. */
  readonly panels: ReadonlyArray<Panel | undefined>
  /** By default 1. */
  readonly columns?: number | undefined
  /** Of the whole figure, in pixels. */
  readonly width?: number | undefined
  readonly height?: number | undefined
}

export interface Box {
  readonly left: number
  readonly top: number
  readonly right: number
  readonly bottom: number
}
