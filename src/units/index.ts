export { areConvertible, areEquivalent, type Converter, converterOf } from "./convert.ts"
