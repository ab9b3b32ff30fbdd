import { InputError } from "@weakform/diagnostics";
import type { FlowState } from "@weakform/flow";

const MEMBERS = ["velocity", "pressure", "stress", "conformation", "flowRate", "force"] as const;

type FlowMembers = Pick<FlowState, (typeof MEMBERS)[number]> & { readonly flow: FlowState };

/**
 * Adds the members of a flow to a state. Without a flow they throw when they are read, so they are
 * not enumerable, and a state can still be printed or spread.
 */
export function withFlow<Own extends object>(
  state: Own,
  flow: FlowState | undefined,
): Own & FlowMembers {
  for (const name of [...MEMBERS, "flow"] as const) {
    const get = (): unknown => {
      if (!flow) {
        throw new InputError(
          `The state has no ${name}, because the electrolyte has no flow. Give it flow: { fluid }.`,
        );
      }
      const member = name === "flow" ? flow : flow[name];
      return typeof member === "function" ? member.bind(flow) : member;
    };
    if (!Object.hasOwn(state, name)) Object.defineProperty(state, name, { get });
  }
  return state as Own & FlowMembers;
}
