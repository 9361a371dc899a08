export { leastSquares, type LeastSquaresOptions, type LeastSquaresResult } from "./leastSquares.ts"
