import { distance } from "../../../numerics/vectors.ts"
import type { Point } from "../../../parameters/space.ts"
import type { Steps } from "../../search/method.ts"
import { byValue, type Candidate } from "../candidate.ts"
import type { Archive } from "./Archive.ts"
import { Fence } from "./Fence.ts"
import { buildModelAround } from "./firstModel.ts"
import type { LocalModel } from "./LocalModel.ts"
import { lowestWithin } from "./quadratic.ts"

/** Where a descent begins, and the length of its first steps. */
export interface Start {
  readonly sample: Candidate
  readonly radius: number
}

const DEFAULT_TOLERANCE = 1e-8
/** Below this resolution, a rough descent may end. */
export const ROUGH_RESOLUTION = 2e-3
/** It does so once a whole resolution has gained less than this share of the value. */
const ROUGH_GAIN = 1e-3
/** A rough descent is given up unless this many times its latest gain would beat the best minimum. */
const HOPED_GAINS = 3
/** A gain below this share of the value leaves a turn idle. */
const LEAST_GAIN = 1e-6

const LARGEST_RADIUS = 0.5
/** A radius of fewer resolutions than this is rounded down to one. */
const LEAST_RADIUS = 1.5
/** The share of its expected gain below which a step shrinks the radius, and that from which it widens it. */
const POOR_RATIO = 0.1
const GOOD_RATIO = 0.7
/** A step whose gain is within this share of the expected one shows that the model can be trusted. */
const ACCURATE = 0.1

/** The factor by which the resolution falls. The gentler one keeps known failures within the fence's sight. */
const REFINEMENT = 10
const GENTLE_REFINEMENT = 5
/** A sample this many resolutions away may be why the model fails, and is worth a run to replace. */
const FAR = 6
/** One this many resolutions away only spoils the equations. */
const VERY_FAR = 300
/** The other steps that a batch tries, in radii. */
const OTHER_LENGTHS = [2.5, 0.4]

/** More points for a batch: longer and shorter steps, then points that make the next model better. */
const proposeCompanions = (model: LocalModel, first: Point, radius: number, batchSize: number): Array<Point> => {
  // More than this would push each other out of the model.
  const wanted = Math.min(batchSize, 3 * first.length + 3)
  if (wanted === 1) return []
  const points = [first]
  const offer = (point: Point): void => {
    const isApart = [model.best.point, ...points].every((other) => distance(other, point) > radius / 10)
    if (isApart) points.push(point)
  }
  for (const length of OTHER_LENGTHS.slice(0, Math.floor(wanted / 2))) {
    offer(lowestWithin(model.quadratic, model.best.point, length * radius))
  }
  for (const sample of model.listBeyond(0)) {
    if (points.length < wanted) offer(model.proposeReplacements(sample, radius / 2)[0])
  }
  return points.slice(1)
}

/**
 * The state of a trust-region search. `radius` follows the success of each step. It stays above `resolution`, which
 * falls only when a model of nearby samples finds no way down.
 */
class Descent {
  resolution: number
  /** The turns since the last real gain. */
  idleTurns = 0
  private radius: number
  /** Rises with each accurate step in a row, and falls when the model sees no way down. Above 0, it is believed. */
  private credit = 0
  /** The steps in a row that failed beside the fence. */
  private refusals = 0
  private readonly fence = new Fence()

  constructor(private readonly archive: Archive, public model: LocalModel, radius: number) {
    this.radius = radius
    this.resolution = radius
    for (const { point } of model.samples) this.fence.note(point, true)
  }

  /** Takes a step, or improves the model. Gives whether there may be more to gain at this resolution. */
  *advance(): Steps<number, boolean> {
    const { fence, model, radius, resolution } = this
    const fenced = fence.lowestWithin(model.quadratic, model.best.point, radius)
    const point = fenced ?? lowestWithin(model.quadratic, model.best.point, radius)
    const isWorthARun = distance(point, model.best.point) >= resolution / 2 && model.predictGain(point) > 0
    if (isWorthARun) return yield* this.stepTo(point, fenced !== undefined)

    this.radius = Math.max(resolution, radius / REFINEMENT)
    const isTrusted = this.credit > 0
    this.credit--
    if (!isTrusted && (yield* this.replaceFarthest(FAR * resolution))) return true
    this.credit = Math.max(0, this.credit)
    return false
  }

  /** Goes on to the next finer resolution. */
  *refine(tolerance: number): Steps<number, void> {
    const coarser = this.resolution
    this.resolution = Math.max(tolerance, coarser / (this.fence.hasFailures ? GENTLE_REFINEMENT : REFINEMENT))
    this.radius = Math.max(coarser / 2, this.resolution)
    if (this.model.isSound) this.model.trim(VERY_FAR * this.resolution)
    else this.model = yield* buildModelAround(this.archive, this.model.best, this.resolution)
  }

  private *stepTo(point: Point, isFenced: boolean): Steps<number, boolean> {
    const { model, resolution } = this
    const from = model.best
    const expected = model.predictGain(point)
    const wasShortest = this.radius <= resolution
    const { isTaken, value } = yield* this.run(point)
    // A failure beside the fence corrects the fence, and says nothing against the model.
    if (!isTaken && isFenced && this.refusals < 2 * point.length) {
      this.refusals++
      return true
    }
    this.refusals = 0

    const ratio = (from.value - value) / expected
    this.credit = Math.abs(ratio - 1) < ACCURATE ? this.credit + 1 : 0
    this.adaptRadius(ratio, distance(point, from.point))
    if (model.best.value < from.value - LEAST_GAIN * Math.abs(from.value)) this.idleTurns = 0
    if (ratio >= POOR_RATIO) return true
    const isImproved = yield* this.replaceFarthest(Math.max(2 * this.radius, FAR * resolution))
    return isImproved || !wasShortest || model.best !== from
  }

  private adaptRadius(ratio: number, length: number): void {
    const radius = ratio < POOR_RATIO
      ? Math.min(this.radius, 2 * length) / 2
      : Math.max(this.radius / 2, ratio < GOOD_RATIO ? length : 2 * length)
    this.radius = radius < LEAST_RADIUS * this.resolution ? this.resolution : Math.min(LARGEST_RADIUS, radius)
  }

  /** Runs a nearby point in place of the farthest sample beyond `limit`. Gives whether that changed the model. */
  private *replaceFarthest(limit: number): Steps<number, boolean> {
    const { model } = this
    model.trim(limit)
    const [farthest] = model.listBeyond(limit)
    if (farthest === undefined || !model.isSound) return false
    for (const point of model.proposeReplacements(farthest, Math.max(this.resolution, this.radius / 2))) {
      if (!model.isSound) break
      const { isTaken } = yield* this.run(point, farthest)
      if (isTaken) return true
    }
    return false
  }

  /** Runs a point in a batch with its companions, and tells the fence and the model of them all. */
  private *run(point: Point, replaced?: Candidate): Steps<number, { value: number; isTaken: boolean }> {
    const { archive, fence, model, radius } = this
    const runs = yield* archive.run([point, ...proposeCompanions(model, point, radius, archive.batchSize)])
    for (const run of runs) fence.note(run.point, !model.isOutlier(run))
    const [sample, ...others] = runs
    const isTaken = model.add(sample, radius, replaced)
    for (const other of others.sort(byValue)) model.add(other, radius)
    return { value: sample.value, isTaken }
  }
}

/** Whether a rough descent has reached a known minimum, will not beat the best one, or has settled. */
const isRoughlyDone = (descent: Descent, start: Start, valueBefore: number, minima: Archive["minima"]): boolean => {
  const { model: { best }, resolution } = descent
  const gain = valueBefore - best.value
  const isKnown = minima.some(({ point, value }) => value <= best.value && distance(point, best.point) < resolution / 2)
  const hopedValue = best.value - HOPED_GAINS * gain
  const isHopeless = resolution < start.radius / 2 && minima.some(({ value }) => value < hopedValue)
  const hasSettled = resolution < ROUGH_RESOLUTION && gain < ROUGH_GAIN * Math.abs(valueBefore)
  return isKnown || isHopeless || hasSettled
}

/** Descends to the nearest minimum, at ever finer resolutions. A rough descent only finds out how low that is. */
export function* descend(archive: Archive, start: Start, isRough: boolean = false): Steps<number, Candidate> {
  const { dimensions, tolerance = DEFAULT_TOLERANCE } = archive.problem
  const descent = new Descent(archive, yield* buildModelAround(archive, start.sample, start.radius), start.radius)
  // This ends a descent that noise or repeated points keep going.
  const mostIdleTurns = 100 + 20 * dimensions
  // The best value when the present resolution began.
  let valueBefore = start.sample.value

  for (; descent.idleTurns < mostIdleTurns; descent.idleTurns++) {
    const { model } = descent
    if (model.isSound) {
      const isFlat = model.samples.every(({ value }) => value === model.best.value)
      if (isFlat) break
      const mayGainMore = yield* descent.advance()
      if (mayGainMore) continue
    }
    if (descent.resolution <= tolerance) break
    if (isRough && isRoughlyDone(descent, start, valueBefore, archive.minima)) break
    valueBefore = model.best.value
    yield* descent.refine(tolerance)
  }
  return descent.model.best
}
