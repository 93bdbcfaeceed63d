// Rewrites instructions so that they pay for their work. `meter.ts` adds what the new instructions refer to.
import { BULK_ON_BYTES, BULK_ON_SLOTS, NO_RESULT, Op, Value } from "./format.js";
import { skipOperands } from "./instructions.js";
import type { Body } from "./measure.js";
import type { FunctionType } from "./outline.js";
import { Reader } from "./reader.js";
import { Writer } from "./writer.js";

/** Copying or filling 2⁶ bytes takes about as long as an ordinary step. */
export const BYTES_PER_STEP_LOG2 = 6;

/** The numbers of the functions and globals that metering adds. */
export interface Additions {
  readonly refuel: number;
  readonly tooDeep: number;
  readonly grow: number;
  readonly chargeBytes: number;
  readonly chargeSlots: number;
  readonly fuel: number;
  readonly stackLeft: number;
  /** Gives a function's new number. The added imports come before the module's own functions. */
  renumber(functionIndex: number): number;
  /** Gives the number of a type with no parameters and the results of this type, which has several. */
  resultsType(type: FunctionType): number;
}

/** Takes the amount that `pushAmount` computes from the fuel. `spare` is a 64-bit local. */
function charge(pushAmount: readonly number[], spare: number, { fuel, refuel }: Additions): Uint8Array {
  return new Writer()
    .indexed(Op.GetGlobal, fuel)
    .bytes([...pushAmount, Op.Subtract64])
    .indexed(Op.TeeLocal, spare)
    .indexed(Op.SetGlobal, fuel)
    .indexed(Op.GetLocal, spare)
    .bytes([Op.Constant64, 0, Op.IsLess64, Op.If, NO_RESULT])
    .indexed(Op.Call, refuel)
    .byte(Op.End).written;
}

/** Makes a function that charges for a length, shifted right by `shift`, and returns the length. */
export function chargingBody(shift: number, additions: Additions): Uint8Array {
  const amount = [Op.GetLocal, 0, Op.Constant32, shift, Op.ShiftRight32, Op.WidenUnsigned];
  return Uint8Array.of(1, 1, Value.I64, ...charge(amount, 1, additions), Op.GetLocal, 0, Op.End);
}

function moveStack(by: Op.Add32 | Op.Subtract32, frameBytes: number, { stackLeft }: Additions): Uint8Array {
  return new Writer()
    .indexed(Op.GetGlobal, stackLeft)
    .byte(Op.Constant32)
    .signed(frameBytes)
    .byte(by)
    .indexed(Op.SetGlobal, stackLeft).written;
}

/** Takes the frame from the stack, and opens a block, so that a branch out of the function passes its end. */
function enterFrame(out: Writer, { type, frameBytes }: Body, additions: Additions): void {
  out
    .bytes(moveStack(Op.Subtract32, frameBytes, additions))
    .indexed(Op.GetGlobal, additions.stackLeft)
    .bytes([Op.Constant32, 0, Op.IsLess32, Op.If, NO_RESULT])
    .indexed(Op.Call, additions.tooDeep)
    .bytes([Op.Unreachable, Op.End, Op.Block]);
  if (type.results.length > 1) out.signed(additions.resultsType(type));
  else out.byte(type.results[0] ?? NO_RESULT);
}

/** A step is one entry into a function or one turn of a loop. Code can repeat in no other way. */
export function meterBody(out: Writer, body: Body, additions: Additions): void {
  const reader = new Reader(body.code);
  out.unsigned(reader.unsigned() + 1);
  out.bytes(reader.take(body.start - reader.position)).bytes([1, Value.I64]);
  const step = charge([Op.Constant64, 1], body.localCount, additions);
  out.bytes(step);
  // A function that calls nothing adds only one frame, for which the real stack has room.
  const leaveFrame = body.makesCalls ? moveStack(Op.Add32, body.frameBytes, additions) : [];
  if (body.makesCalls) enterFrame(out, body, additions);

  let copied = reader.position;
  const copyUpTo = (position: number): Writer => {
    out.bytes(body.code.subarray(copied, position));
    copied = position;
    return out;
  };
  while (!reader.isAtEnd) {
    const at = reader.position;
    const opcode = reader.byte();
    if (opcode === Op.Return || opcode === Op.TailCall || opcode === Op.TailCallIndirect) {
      copyUpTo(at).bytes(leaveFrame);
    }
    if (opcode === Op.Call || opcode === Op.TailCall || opcode === Op.FunctionReference) {
      copyUpTo(at).indexed(opcode, additions.renumber(reader.unsigned()));
      copied = reader.position;
      continue;
    }
    skipOperands(reader, opcode);
    if (opcode === Op.Loop) copyUpTo(reader.position).bytes(step);
    else if (opcode === Op.GrowMemory) copyUpTo(at).indexed(Op.Call, additions.grow);
    else if (opcode === Op.Bulk) {
      const which = new Reader(reader.since(at + 1)).unsigned();
      if (BULK_ON_BYTES.includes(which)) copyUpTo(at).indexed(Op.Call, additions.chargeBytes);
      if (BULK_ON_SLOTS.includes(which)) copyUpTo(at).indexed(Op.Call, additions.chargeSlots);
    }
  }
  copyUpTo(reader.position);
  if (body.makesCalls) out.bytes(leaveFrame).byte(Op.End);
}

/** Copies the expression that gives a global, an offset or a table's slot its value. */
export function copyConstant(out: Writer, reader: Reader, additions: Additions): void {
  for (let opcode = -1; opcode !== Op.End; ) {
    const at = reader.position;
    opcode = reader.byte();
    if (opcode === Op.FunctionReference) {
      out.indexed(opcode, additions.renumber(reader.unsigned()));
    } else {
      skipOperands(reader, opcode);
      out.bytes(reader.since(at));
    }
  }
}
