export type { Estimates } from "./estimates.ts"
export {
  type EstimatedParameter,
  leastSquares,
  type LeastSquaresOptions,
  type LeastSquaresResult
} from "./leastSquares.ts"
