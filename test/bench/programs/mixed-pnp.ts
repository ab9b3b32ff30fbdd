// The finest lowest-order row of Gao and Sun's (2018) table, audited at every step as any run is.
import { manufacturedErrors } from "../../papers/gao-sun.ts";

console.log(JSON.stringify({ errors: await manufacturedErrors(0, 128) }));
