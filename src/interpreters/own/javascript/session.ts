import { Crash, type Launch, type Sandbox } from "../sandbox/engine.js";
import type { WasmMemory, WasmModule } from "../wasm/web-assembly.js";
import { GUEST_GLOBAL, type GuestCalls } from "./bridge.js";
import { type HostCall, hostCallsOf, MAX_WORD_BYTES } from "./host-calls.js";
import { GuestThrew, type Handle, QuickJs } from "./quickjs.js";

/** No call takes more than `path_open`. */
const MAX_ARGUMENTS = 9;
const MAX_ERROR_BYTES = 500;

/** An import that gives 0 tells QuickJS that an exception is pending. */
function zeroIfThrown(work: () => number): number {
  try {
    return work();
  } catch (error) {
    if (error instanceof GuestThrew) return 0;
    throw error;
  }
}

/** One instance of QuickJS in the sandbox, with the six imports that it needs besides WASI. */
export class Session {
  readonly vm: QuickJs;
  readonly memory: WasmMemory;
  private readonly hostCalls: ReadonlyMap<string, HostCall>;
  private guestCalls: Handle | undefined;

  constructor(module: WasmModule, sandbox: Sandbox, launch: Launch) {
    const instance = sandbox.instantiate(module, { ...launch, imports: { env: this.imports() } });
    this.memory = instance.memory;
    this.vm = new QuickJs(instance);
    this.hostCalls = hostCallsOf(this.vm, sandbox);
  }

  callGuest(name: keyof GuestCalls, ...values: Handle[]): Handle {
    const { vm } = this;
    this.guestCalls ??= vm.property(vm.exports.qjs_get_global(), GUEST_GLOBAL);
    return vm.invoke(this.guestCalls, name, values);
  }

  /** The library reports a program's errors itself, unless the program has broken what the library needs for that. */
  crashIfThrown<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof GuestThrew)) throw error;
      let message = "The interpreter threw a value that cannot be shown.";
      zeroIfThrown(() => {
        message = this.vm.textOf(this.vm.exports.qjs_get_exception(), MAX_ERROR_BYTES);
        return 0;
      });
      throw new Crash(message);
    }
  }

  private imports(): object {
    return {
      host_get_timezone_offset: (): number => 0,
      // Fuel stops the guest, so this is never turned on.
      host_interrupt: (): number => 0,
      host_call: (name: number, length: number, _self: Handle, count: number, values: number): Handle => {
        const call = this.hostCalls.get(this.vm.textAt(name, Math.min(length, MAX_WORD_BYTES)));
        if (call === undefined)
          throw new Crash("The interpreter crashed: it made a call that does not exist.");
        const handles = this.vm.handlesAt(values, Math.min(count, MAX_ARGUMENTS));
        return zeroIfThrown(() => call(...handles) ?? this.vm.exports.qjs_get_undefined());
      },
      host_promise_rejection: (promise: Handle, reason: Handle, isHandled: number): void => {
        const { exports } = this.vm;
        const flag = isHandled ? exports.qjs_get_true() : exports.qjs_get_false();
        // This call fails if the stack is full. QuickJS expects no exception here, so that is dropped.
        const result = zeroIfThrown(() => this.callGuest("trackRejection", promise, reason, flag));
        exports.qjs_free_value(result || exports.qjs_get_exception());
      },
      host_module_normalize: (importer: number, specifier: number): number =>
        zeroIfThrown(() => this.askForText("resolveImport", [importer, specifier])[0]),
      host_module_load: (path: number, lengthAt: number): number =>
        zeroIfThrown(() => {
          const [address, length] = this.askForText("sourceOfImport", [path]);
          this.vm.setWord(lengthAt, length);
          return address;
        }),
    };
  }

  /** Takes the addresses of C strings, and gives one that QuickJS will free. */
  private askForText(name: keyof GuestCalls, texts: number[]): readonly [address: number, length: number] {
    const { vm } = this;
    const answer = this.callGuest(name, ...texts.map((address) => vm.newString(vm.textAt(address))));
    const copy = vm.withUtf8(answer, (address, length) => vm.copyIn(vm.bytesAt(address, length).slice()));
    vm.exports.qjs_free_value(answer);
    return copy;
  }
}
