export { type PromiseFunction, toPromiseFunction } from "./platform/node/functions/toPromiseFunction.ts"
export { toSyncFunction } from "./platform/node/functions/toSyncFunction.ts"
export { layer } from "./platform/node/layer.ts"
