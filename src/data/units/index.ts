export { type Converter, converterOf } from "./convert.ts"
