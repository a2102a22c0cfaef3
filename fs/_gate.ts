export { gated } from "../internal/system/gate.ts";
