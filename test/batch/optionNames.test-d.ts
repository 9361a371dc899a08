// An option that is missing from these lists would get a warning, and one too many would get none.
import { expectTypeOf } from "@effect/vitest"
import type { BatchOptions, JournalOptions } from "effect-partialwrap"
import type * as Calibration from "effect-partialwrap/calibration"
import type * as Screening from "effect-partialwrap/screening"
import type { OPTION_NAMES, StudyFunction } from "../../src/batch/optionNames.ts"

type EitherForm<Options> = keyof Options | keyof Calibration.NamedParameterOptions

expectTypeOf<{ [Name in StudyFunction]: typeof OPTION_NAMES[Name][number] }>().toEqualTypeOf<{
  runBatch: keyof BatchOptions
  withJournal: keyof JournalOptions
  latinHypercube: EitherForm<Screening.DesignOptions>
  sobolSequence: EitherForm<Screening.DesignOptions>
  sampleSobol: EitherForm<Screening.SobolDesignOptions>
  analyzeSobol: keyof Screening.SobolAnalysisOptions
  sobol: EitherForm<Screening.SobolOptions>
  sampleMorris: EitherForm<Screening.MorrisDesignOptions>
  analyzeMorris: keyof Screening.MorrisAnalysisOptions
  morris: EitherForm<Screening.MorrisOptions>
  eee: EitherForm<Screening.EeeOptions & Screening.EeeFiles>
  minimize: EitherForm<Calibration.MinimizeOptions>
  leastSquares: EitherForm<Calibration.LeastSquaresOptions>
  samplePosterior: EitherForm<Calibration.PosteriorOptions>
}>()
