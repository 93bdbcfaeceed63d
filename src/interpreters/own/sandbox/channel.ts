import { MessageChannel, type MessagePort, receiveMessageOnPort } from "node:worker_threads";

/** One end of a channel, as data that can be sent to a thread. */
export interface ChannelEnd {
  readonly port: MessagePort;
  /** Each of these holds one number, which counts the messages that have gone one way. */
  readonly sentCount: Int32Array;
  readonly receivedCount: Int32Array;
}

export function openChannel(): [ChannelEnd, ChannelEnd] {
  const { port1, port2 } = new MessageChannel();
  const newCount = (): Int32Array => new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  const [there, back] = [newCount(), newCount()];
  return [
    { port: port1, sentCount: there, receivedCount: back },
    { port: port2, sentCount: back, receivedCount: there },
  ];
}

/** A machine is synchronous and a guest cannot be unwound, so both threads wait for their messages by blocking. */
export class Channel<Sent, Received> {
  constructor(private readonly end: ChannelEnd) {}

  send(message: Sent): void {
    const { port, sentCount } = this.end;
    port.postMessage(message);
    Atomics.add(sentCount, 0, 1);
    Atomics.notify(sentCount, 0);
  }

  /** Returns undefined if nothing has come in time. */
  receive(timeoutMs: number = Number.POSITIVE_INFINITY): Received | undefined {
    const { port, receivedCount } = this.end;
    for (;;) {
      const count = Atomics.load(receivedCount, 0);
      const received = receiveMessageOnPort(port);
      if (received !== undefined) return received.message;
      if (Atomics.wait(receivedCount, 0, count, timeoutMs) === "timed-out") return undefined;
    }
  }
}
