import type { Day } from "./forcing.ts"

/** The stores start at a guess, so the first year is not scored. */
export const WARM_UP_DAYS = 365

/** The Nash-Sutcliffe efficiency over the measured days after the warm-up; NaN where there are too few. */
export const nashSutcliffe = (days: ReadonlyArray<Day>, discharge: ArrayLike<number>) => {
  const scored = days.map(({ observed }, i) => ({ observed, simulated: discharge[i] }))
    .slice(WARM_UP_DAYS)
    .filter(({ observed }) => !Number.isNaN(observed))
  const mean = scored.reduce((sum, { observed }) => sum + observed, 0) / scored.length
  const spread = scored.reduce((sum, { observed }) => sum + (observed - mean) ** 2, 0)
  const misfit = scored.reduce((sum, { observed, simulated }) => sum + (observed - simulated) ** 2, 0)
  return spread > 0 ? 1 - misfit / spread : NaN
}
