import type { Point } from "../../../parameters/space.ts"
import type { Steps } from "../../search/method.ts"
import { clamped, distance } from "./algebra.ts"
import { type Archive, byValue, type Sample } from "./Archive.ts"
import { Fence } from "./Fence.ts"
import { LocalModel } from "./LocalModel.ts"
import { lowestWithin } from "./quadratic.ts"

/** Where a descent begins, and the length of its first steps. */
export interface Start {
  readonly sample: Sample
  readonly radius: number
}

const DEFAULT_TOLERANCE = 1e-8
export const ROUGH_RESOLUTION = 2e-3
const LARGEST_RADIUS = 0.5

/** A first model from two steps along each axis. A step that fails or meets a penalty is tried again, shorter. */
function* modelAround(archive: Archive, { radius, sample }: Start): Steps<number, LocalModel> {
  const centre = sample.point
  const moved = (axis: number, step: number): Point => centre.map((at, i) => i === axis ? clamped(at + step) : at)
  const steps = centre.flatMap((at, axis) => {
    const inward = at < 0.5 ? radius : -radius
    return [{ axis, step: inward }, { axis, step: Math.min(at, 1 - at) < radius / 3 ? inward / 2 : -inward }]
  })
  const found = yield* archive.run(steps.map(({ axis, step }) => moved(axis, step)))
  const rises = found.map(({ value }) => Math.abs(value - sample.value)).filter((rise) => rise > 0)
  const usualRise = rises.sort((a, b) => a - b)[Math.floor((rises.length - 1) / 4)] ?? 0
  const isBad = ({ value }: Sample): boolean => value === Infinity || value - sample.value > 1e5 * usualRise
  const bad = steps.flatMap((_, at) => isBad(found[at]) ? [at] : [])
  if (bad.length > 0) {
    const shorter = (at: number): number => (isBad(found[at ^ 1]) ? steps[at].step : steps[at ^ 1].step) * 0.3
    const again = yield* archive.run(bad.map((at) => moved(steps[at].axis, shorter(at))))
    bad.forEach((at, k) => found[at] = again[k])
  }
  return new LocalModel([sample, ...found.filter(({ value }) => value < Infinity)])
}

/** More points for a batch: longer and shorter steps, then points that make the next model better. */
const companions = (archive: Archive, model: LocalModel, first: Point, radius: number): Array<Point> => {
  const wanted = Math.min(archive.batchSize, 3 * first.length + 3)
  const points = [first]
  const offer = (point: Point): void => {
    if ([model.best.point, ...points].every((other) => distance(other, point) > radius / 10)) points.push(point)
  }
  for (const factor of [2.5, 0.4].slice(0, wanted >> 1)) {
    offer(lowestWithin(model.quadratic, model.best.point, factor * radius))
  }
  for (const sample of wanted > 1 ? model.beyond(0) : []) {
    if (points.length < wanted) offer(model.replacementsFor(sample, radius / 2)[0])
  }
  return points.slice(1)
}

/**
 * A trust-region search. `radius` follows the success of each step. It stays above `resolution`, which falls only when
 * a model of nearby samples finds no way down. A rough descent is given up if it will not beat the best run,
 * and ends as soon as its value has settled.
 */
export function* descend(archive: Archive, start: Start, isRough: boolean = false): Steps<number, Sample> {
  const tolerance = archive.problem.tolerance ?? DEFAULT_TOLERANCE
  const rival = archive.minima.reduce((least, { value }) => Math.min(least, value), Infinity)
  let radius = start.radius
  let resolution = radius
  let model = yield* modelAround(archive, start)
  let valueBefore = start.sample.value
  const fence = new Fence()
  for (const { point } of model.samples) fence.note(point, true)

  function* attempt(point: Point, replaced?: Sample): Steps<number, { value: number; taken: boolean }> {
    const [sample, ...others] = yield* archive.run([point, ...companions(archive, model, point, radius)])
    for (const run of [sample, ...others]) fence.note(run.point, !model.isOutlier(run))
    const taken = model.add(sample, radius, replaced)
    for (const other of others.sort(byValue)) model.add(other, radius)
    return { value: sample.value, taken }
  }

  function* improvedGeometry(limit: number): Steps<number, boolean> {
    model.trim(limit)
    const [farthest] = model.beyond(limit)
    if (farthest === undefined || !model.isSound) return false
    for (const point of model.replacementsFor(farthest, Math.max(resolution, radius / 2))) {
      if (model.isSound && (yield* attempt(point, farthest)).taken) return true
    }
    return false
  }

  const isFutile = (): boolean => {
    const { point, value } = model.best
    if (archive.minima.some((known) => known.value <= value && distance(known.point, point) < resolution / 2)) {
      return true
    }
    return resolution < start.radius * 0.5 && value - 3 * (valueBefore - value) > rival
  }

  const isSettled = (): boolean =>
    resolution < ROUGH_RESOLUTION && valueBefore - model.best.value < 1e-3 * Math.abs(valueBefore)

  // The bound ends a descent that noise or repeated points keep going.
  for (let idle = 0, accurate = 0, refusals = 0; idle < 100 + 20 * start.sample.point.length; idle++) {
    const { best } = model
    if (model.isSound) {
      if (model.samples.every(({ value }) => value === best.value)) break
      const fenced = fence.lowestWithin(model.quadratic, best.point, radius)
      const point = fenced ?? lowestWithin(model.quadratic, best.point, radius)
      const length = distance(point, best.point)
      const expected = model.gainAt(point)
      if (length >= resolution / 2 && expected > 0) {
        const { taken, value } = yield* attempt(point)
        // A failure beside the fence corrects the fence, and says nothing against the model.
        if (!taken && fenced !== undefined && ++refusals <= 2 * point.length) continue
        refusals = 0
        const ratio = (best.value - value) / expected
        const wasLeast = radius <= resolution
        accurate = Math.abs(ratio - 1) < 0.1 ? accurate + 1 : 0
        radius = ratio < 0.1
          ? Math.min(radius, 2 * length) / 2
          : Math.max(radius / 2, ratio < 0.7 ? length : 2 * length)
        radius = radius < 1.5 * resolution ? resolution : Math.min(LARGEST_RADIUS, radius)
        if (model.best.value < best.value - 1e-6 * Math.abs(best.value)) idle = 0
        if (ratio >= 0.1 || (yield* improvedGeometry(Math.max(2 * radius, 6 * resolution)))) continue
        if (!wasLeast || model.best !== best) continue
      } else {
        radius = Math.max(resolution, radius / 10)
        if (accurate-- <= 0 && (yield* improvedGeometry(6 * resolution))) continue
        accurate = Math.max(0, accurate)
      }
    }
    if (resolution <= tolerance || isRough && (isFutile() || isSettled())) break
    valueBefore = model.best.value
    radius = resolution / 2
    // A gentler fall keeps the known failures within the fence's sight.
    resolution = Math.max(tolerance, resolution / (fence.hasFailures ? 5 : 10))
    radius = Math.max(radius, resolution)
    if (model.isSound) model.trim(300 * resolution)
    else model = yield* modelAround(archive, { sample: model.best, radius: resolution })
  }
  return model.best
}
