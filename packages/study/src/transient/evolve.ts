import { SolverError } from "@weakform/diagnostics";
import { brief, Run, type State } from "../running/run.ts";
import { type Audit, AuditLog } from "./audit.ts";
import {
  checkEvolveOptions,
  type EvolveOptions,
  frameTimes,
  type StepReport,
  stepsAcross,
} from "./options.ts";
import { ErrorControl, fixedSteps, type StepControl } from "./step-control.ts";
import type { Stepper, StepperSettings } from "./stepper.ts";

/** The end of a run in time. */
export interface Evolution<S, Measures> {
  readonly state: S;
  readonly audit: Audit<Measures>;
}

/** Marches any scheme through time, with step control, output and the audit. */
export async function evolve<S extends State, Initial, Measures>(
  prepare: (settings: StepperSettings<Initial>) => Stepper<S>,
  options: EvolveOptions<S, Initial, Measures>,
): Promise<Evolution<S, Measures>> {
  checkEvolveOptions(options);
  const { start = 0, until, initial, integrator, step, onStep } = options;
  const frames = frameTimes(options);
  return Run.perform(options, async (run) => {
    const stepper = prepare({ start, initial, integrator, step });
    const march = new March(stepper, controlFor(stepper, options), start);
    const due = new Set(frames);
    const writeIfDue = async (): Promise<void> => {
      if (!frames || due.has(march.time)) await run.write(march.time, () => march.state);
    };
    await writeIfDue();
    for (const stop of [...(frames ?? []), until]) {
      while (march.time < stop) {
        const { time } = march;
        await run.report({
          fraction: (time - start) / (until - start),
          message: `time ${brief(time)}`,
        });
        const taken = march.advance(stop);
        if (!taken) continue;
        await onStep?.(reportOf<S, Measures>(march, taken));
        await writeIfDue();
      }
    }
    return { state: march.state, audit: march.log.result<Measures>() };
  });
}

function controlFor<S extends State, Initial, Measures>(
  stepper: Stepper<S>,
  options: EvolveOptions<S, Initial, Measures>,
): StepControl {
  const { start = 0, until, step, tolerance = 1e-4, maxStep = (until - start) / 20 } = options;
  return step === undefined
    ? new ErrorControl(stepper, until - start, tolerance, maxStep)
    : fixedSteps(step);
}

interface Taken {
  readonly step: number;
  readonly measured: Readonly<Record<string, number>>;
}

/** The state is made only if the callback asks for it, since a snapshot costs a copy of every field. */
function reportOf<S extends State, Measures>(
  march: March<S>,
  { step, measured }: Taken,
): StepReport<S, Measures> {
  const { time } = march;
  let state: S | undefined;
  return {
    time,
    step,
    audit: measured as Measures,
    get state(): S {
      if (!state && march.time !== time)
        throw new SolverError("The run has moved on. Read state within onStep.");
      state ??= march.state;
      return state;
    },
  };
}

/** The accepted steps of a run. */
class March<S extends State> {
  time: number;
  readonly log: AuditLog;
  readonly #stepper: Stepper<S>;
  readonly #control: StepControl;
  #state?: S;
  #lastStep = Number.NaN;

  constructor(stepper: Stepper<S>, control: StepControl, start: number) {
    this.time = start;
    this.log = new AuditLog(stepper.properties);
    this.#stepper = stepper;
    this.#control = control;
    this.log.record(start, 0, stepper.measure());
  }

  get state(): S {
    this.#state ??= this.#stepper.state();
    return this.#state;
  }

  /** Tries one step towards `stop`. Gives nothing if it was rejected and a shorter one is to follow. */
  advance(stop: number): Taken | undefined {
    const count = stepsAcross(stop - this.time, this.#control.step);
    const even = (stop - this.time) / count;
    const time = count === 1 ? stop : this.time + even;
    // Equal steps must be equal to the last bit, or schemes would factorise again.
    const step =
      [this.#control.step, this.#lastStep].find((known) => Math.abs(even / known - 1) < 1e-9) ??
      even;
    try {
      return this.#take(time, step);
    } catch (error) {
      if (!(error instanceof SolverError)) throw error;
      if (this.#control.shorten(step) && this.time + 1e-3 * this.#control.step > this.time)
        return undefined;
      throw new SolverError(
        `The run reached the time ${brief(this.time)}, but the next step, of ${brief(step)}, failed. ${error.message}`,
        { cause: error },
      );
    }
  }

  #take(time: number, step: number): Taken {
    const stable = this.#stepper.stableStep?.() ?? Infinity;
    if (step > stable * (1 + 1e-6)) {
      throw new SolverError(
        `This scheme is explicit, and unstable at that step. A safe step is ${brief(0.9 * stable)}.`,
      );
    }
    this.#stepper.attempt(time, step);
    const measured = this.#stepper.measure();
    this.log.check(measured);
    this.#control.judge(time, step);
    const hasJumped = this.#control.accept();
    this.#stepper.accept();
    if (hasJumped) this.#stepper.restart?.();
    this.log.record(time, step, measured);
    [this.time, this.#lastStep, this.#state] = [time, step, undefined];
    return { step, measured };
  }
}
