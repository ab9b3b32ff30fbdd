export { requireWritable } from "#platform";
export { type Table, type TableValue, writeCsv } from "./csv.ts";
