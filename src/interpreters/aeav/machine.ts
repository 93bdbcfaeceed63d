import type { Host } from "../host/host.js";
import { type Location, locateInSource, type Span } from "../kit/diagnostic.js";
import { warmUpSteps } from "../kit/fast/integer-tier.js";
import { MeteredMachine } from "../kit/metered-machine.js";
import { join, toText } from "../kit/values.js";
import type { View } from "../kit/view.js";
import { HALTED, HALTED_AT_END_OF_INPUT, NEEDS_INPUT, OUT_OF_FUEL, type Pause } from "../machine.js";
import { EndOfInput, Evaluator } from "./evaluator.js";
import { type Plan, planStatements } from "./fast/plan.js";
import { type Progress, takeFastSteps } from "./fast/tier.js";
import { inspect } from "./inspect.js";
import { loneVariable, Op, type Program, type Statement } from "./syntax.js";
import { Variables, type VariablesState } from "./variables.js";

// V8 inlines these constants in the hot loop, whereas it would load an enum's member at every comparison.
const { Assign, If, CloseLoop, Append, Out, OpenLoop, Define, Call, Return } = Op;

/** Recursion can open loops without bound, so each one's counter is metered. */
const LOOP_BYTES = 8;

type RareOp = Exclude<Op, Op.Assign | Op.If | Op.CloseLoop>;

interface AeavState {
  readonly position: number;
  readonly passesLeft: readonly number[];
  readonly returns: readonly number[];
  readonly variables: VariablesState;
}

export class AeavMachine extends MeteredMachine<AeavState> implements Progress {
  position = 0;
  /** The passes left in each open loop, counting the pass under way. The innermost loop is last. */
  passesLeft: number[] = [];
  private returns: number[] = [];
  private readonly statements: readonly Statement[];
  plan: Plan = [];
  readonly variables: Variables;
  private readonly evaluator: Evaluator;

  constructor(
    private readonly source: string,
    program: Program,
    host: Host,
    private warmUpLeft: number = warmUpSteps(program.statements.length),
  ) {
    super(host);
    this.statements = program.statements;
    this.variables = new Variables(program.globalNames, host.meter);
    this.evaluator = new Evaluator(this.variables, host);
  }

  protected execute(): Pause {
    const { statements } = this;
    const { input, meter } = this.host;
    try {
      for (;;) {
        if (this.plan.length === 0 && this.warmUpLeft-- === 0) this.plan = planStatements(statements);
        if (this.plan[this.position] !== undefined) takeFastSteps(this, meter);
        const statement = statements[this.position];
        if (statement === undefined) return HALTED;
        if (meter.fuel === 0) return OUT_OF_FUEL;
        if (!statement.isQuick && !input.areLinesReady(statement.inputCount)) return NEEDS_INPUT;
        meter.fuel--;
        if (!statement.isQuick) meter.work(statement.span.end - statement.span.start);
        this.position = this.step(statement, this.position + 1);
      }
    } catch (error) {
      if (error instanceof EndOfInput) return HALTED_AT_END_OF_INPUT;
      throw error;
    }
  }

  locate(span: Span | undefined = this.statements[this.position]?.span): Location | undefined {
    return span && locateInSource(this.source, span);
  }

  place(): number {
    return this.position;
  }

  inspect(): View {
    const { source, statements, position, passesLeft, returns, variables } = this;
    return inspect({ source, statements, position, passesLeft, returns, variables });
  }

  snapshot(): AeavState {
    const { position, passesLeft, returns, variables } = this;
    return { position, passesLeft: [...passesLeft], returns: [...returns], variables: variables.snapshot() };
  }

  restore(state: AeavState): void {
    this.position = state.position;
    this.passesLeft = [...state.passesLeft];
    this.returns = [...state.returns];
    this.variables.restore(state.variables);
  }

  /** Runs one statement and returns the position of the next. */
  private step(statement: Statement, following: number): number {
    switch (statement.op) {
      case Assign:
        this.variables.set(statement.target, this.evaluator.evaluate(statement.left));
        return following;
      case If:
        return this.evaluator.holds(statement) ? following : this.skip(following);
      case CloseLoop:
        return this.repeatsLoop() ? statement.jump : following;
      default:
        return this.rareStep(statement, statement.op, following);
    }
  }

  /** These statements are kept out of `step`, so that V8 has room to inline the common ones. */
  private rareStep(statement: Statement, op: RareOp, following: number): number {
    const { evaluator, variables } = this;
    switch (op) {
      case Append: {
        const tail = evaluator.evaluate(statement.left);
        variables.set(statement.target, join(variables.get(statement.target) ?? "", tail, this.host.meter));
        return following;
      }
      case Out:
        this.host.output.write(toText(evaluator.evaluate(statement.left), this.host.meter));
        return following;
      case OpenLoop: {
        const passes = evaluator.integer(evaluator.evaluate(statement.left), statement.left);
        if (passes <= 0) return statement.jump;
        // A count too large for a number to hold exactly is far beyond any step limit.
        this.openLoop(Number(passes));
        return following;
      }
      case Define:
        return statement.jump;
      case Call:
        this.call(statement, following);
        return statement.jump;
      case Return:
        variables.leaveCall();
        return this.returns.pop() ?? following;
    }
  }

  /** Skips one statement. Skipping a loop's opener or closer must still open or close the loop. */
  private skip(position: number): number {
    const skipped = this.statements[position];
    if (skipped === undefined || skipped.op === Return) return position;
    if (skipped.op === Define) return skipped.jump;
    if (skipped.op === OpenLoop) this.openLoop(1);
    if (skipped.op === CloseLoop) this.closeLoop();
    return position + 1;
  }

  private openLoop(passes: number): void {
    this.host.meter.allocate(LOOP_BYTES);
    this.passesLeft.push(passes);
  }

  private repeatsLoop(): boolean {
    const innermost = this.passesLeft.length - 1;
    const passes = (this.passesLeft[innermost] ?? 0) - 1;
    if (passes > 0) this.passesLeft[innermost] = passes;
    else this.closeLoop();
    return passes > 0;
  }

  private closeLoop(): void {
    this.host.meter.allocate(-LOOP_BYTES);
    this.passesLeft.pop();
  }

  private call({ args }: Statement, returnPosition: number): void {
    for (const argument of args) {
      const variable = loneVariable(argument);
      if (variable === undefined) this.variables.passByValue(this.evaluator.evaluate(argument));
      else this.variables.passByReference(variable);
    }
    this.variables.enterCall(args.length);
    this.returns.push(returnPosition);
  }
}
