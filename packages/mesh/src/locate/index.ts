export { type Locator, locator } from "./locator.ts";
