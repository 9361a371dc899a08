import * as Pipeable from "effect/Pipeable"
import { refuse } from "../../core/errors/errors.ts"
import { refuseUnknown } from "../../core/errors/nearestName.ts"
import { without } from "../../core/records.ts"
import type { Attributes, AttributeValue } from "../dataset/Dataset.ts"
import { numbersIn, type PlainAttribute, plainIn, textIn } from "./attributes.ts"
import { identityOf, type Part } from "./Part.ts"
import { relabel } from "./units.ts"

/** Options of `name`. */
export interface NameOptions {
  /** Falls back on `long_name`. */
  readonly longName?: boolean | undefined
  /** Falls back on the netCDF name. */
  readonly ncvar?: boolean | undefined
  readonly default?: string | undefined
}

/** The names and attributes of a CF variable. @unexported */
export abstract class Described extends Pipeable.Class() {
  /** @internal */
  readonly part: Part

  /** @internal */
  constructor(part: Part) {
    super()
    this.part = part
  }

  /** The same kind of variable around another part. */
  protected abstract around(part: Part): this

  /** The name of the variable in its file. */
  get ncvar(): string | undefined {
    return this.part.ncvar
  }

  /** The attributes, by their CF names and with their netCDF types. */
  get attributes(): Attributes {
    return { ...this.part.attributes }
  }

  /** The `standard_name`, or else what the options allow. */
  name(options: NameOptions = {}): string | undefined {
    return this.standardName ?? (options.longName ? this.longName : undefined) ??
      (options.ncvar ? this.ncvar : undefined) ?? options.default
  }

  /** Whether there is an attribute of this CF name. */
  hasattr(name: string): boolean {
    return Object.hasOwn(this.part.attributes, name)
  }

  /** An attribute as text, a number or a list. Without a fallback, one that is not there throws `UnknownName`. */
  getattr<A = never>(name: string, ...fallback: [] | [A]): PlainAttribute | A {
    return plainIn(this.part.attributes, name) ?? (fallback.length === 1
      ? fallback[0]
      : refuseUnknown(name, Object.keys(this.part.attributes), `the attributes of ${identityOf(this.part)}`))
  }

  /** With an attribute set. `missing_value` and `_FillValue` stay alike. Units change by `toUnits` or `overrideUnits`. */
  setattr(name: string, value: AttributeValue): this {
    if (name === "units" && (this.units ?? value) !== value) {
      refuse(`${identityOf(this.part)} is in ${this.units}. toUnits converts the values, and overrideUnits keeps them.`)
    }
    if (name === "units" || name === "calendar") return this.around(relabel(this.part, { [name]: value }))
    const isFill = name === "missing_value" || name === "_FillValue" && this.hasattr("missing_value")
    const changed = isFill ? { missing_value: value, _FillValue: value } : { [name]: value }
    return this.around({ ...this.part, attributes: { ...this.part.attributes, ...changed } })
  }

  /** Without an attribute. Throws `UnknownName` if it is not there. */
  delattr(name: string): this {
    this.getattr(name)
    return this.copy({ omit: [name] })
  }

  /** An equal variable, without the attributes of `omit`. It shares the data, which never changes. */
  copy({ omit = [] }: { readonly omit?: ReadonlyArray<string> | undefined } = {}): this {
    return this.around({ ...this.part, attributes: without(this.part.attributes, omit) })
  }

  /** The names of the attributes, but for those that begin with `nc` or with an underscore other than `_FillValue`. */
  ncatts(): Set<string> {
    return new Set(Object.keys(this.part.attributes).filter((name) => name === "_FillValue" || !/^(_|nc)/.test(name)))
  }

  /** As `ncatts`. With `nc`, also `ncvar` and the attributes that begin with `nc`. */
  properties({ nc }: { readonly nc?: boolean | undefined } = {}): Set<string> {
    const names = [...this.ncvar === undefined ? [] : ["ncvar"], ...Object.keys(this.part.attributes)]
    return new Set([...this.ncatts(), ...names.filter((name) => nc && name.startsWith("nc"))])
  }

  /** The attribute `standard_name`. */
  get standardName(): string | undefined {
    return textIn(this.part.attributes, "standard_name")
  }

  /** The attribute `long_name`. */
  get longName(): string | undefined {
    return textIn(this.part.attributes, "long_name")
  }

  /** The attribute `units`. */
  get units(): string | undefined {
    return textIn(this.part.attributes, "units")
  }

  /** The attribute `calendar`. */
  get calendar(): string | undefined {
    return textIn(this.part.attributes, "calendar")
  }

  /** The attribute `axis`. */
  get axis(): string | undefined {
    return textIn(this.part.attributes, "axis")
  }

  /** The attribute `positive`. */
  get positive(): string | undefined {
    return textIn(this.part.attributes, "positive")
  }

  /** The attribute `comment`. */
  get comment(): string | undefined {
    return textIn(this.part.attributes, "comment")
  }

  /** The attribute `history`. */
  get history(): string | undefined {
    return textIn(this.part.attributes, "history")
  }

  /** The attribute `add_offset`. */
  get addOffset(): number | undefined {
    return numbersIn(this.part.attributes, "add_offset")?.[0]
  }

  /** The attribute `scale_factor`. */
  get scaleFactor(): number | undefined {
    return numbersIn(this.part.attributes, "scale_factor")?.[0]
  }

  /** The attribute `_FillValue`. */
  get fillValue(): number | undefined {
    return numbersIn(this.part.attributes, "_FillValue")?.[0]
  }

  /** The attribute `missing_value`. */
  get missingValue(): number | undefined {
    return numbersIn(this.part.attributes, "missing_value")?.[0]
  }

  /** The attribute `valid_min`. */
  get validMin(): number | undefined {
    return numbersIn(this.part.attributes, "valid_min")?.[0]
  }

  /** The attribute `valid_max`. */
  get validMax(): number | undefined {
    return numbersIn(this.part.attributes, "valid_max")?.[0]
  }

  /** The attribute `valid_range`. */
  get validRange(): ReadonlyArray<number> | undefined {
    return numbersIn(this.part.attributes, "valid_range")
  }

  /** The attribute `leap_year`. */
  get leapYear(): number | undefined {
    return numbersIn(this.part.attributes, "leap_year")?.[0]
  }

  /** The attribute `leap_month`. */
  get leapMonth(): number | undefined {
    return numbersIn(this.part.attributes, "leap_month")?.[0]
  }

  /** The attribute `month_lengths`. */
  get monthLengths(): ReadonlyArray<number> | undefined {
    return numbersIn(this.part.attributes, "month_lengths")
  }
}
