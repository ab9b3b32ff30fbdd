export * from "./checks.ts";
export * from "./errors.ts";
export * from "./suggest.ts";
export * from "./warnings.ts";
