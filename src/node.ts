export { layer } from "./platform/node/layer.ts"
