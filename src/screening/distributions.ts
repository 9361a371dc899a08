/** Common distributions for the option `dist`. Any other quantile function serves as well. */
export * as Distributions from "./quantileFunctions.ts"
