/** The options that all plots share. */
export interface PlotOptions {
  /** By default the name of the method or of the plot. */
  readonly title?: string | undefined
  /** In pixels. By default a plot grows with the number of parameters. */
  readonly width?: number | undefined
  readonly height?: number | undefined
}
