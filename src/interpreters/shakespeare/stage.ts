import { type Fault, runtimeFault } from "../kit/diagnostic.js";

/** Who is on stage. */
export class Stage {
  readonly isOn: Uint8Array;
  private count = 0;
  /** With two on stage, this less one character's index is the other's. */
  private indexSum = 0;

  constructor(private readonly cast: readonly string[]) {
    this.isOn = new Uint8Array(cast.length);
  }

  present(): number[] {
    return [...this.cast.keys()].filter((character) => this.isOn[character]);
  }

  enter(character: number): void {
    if (this.isOn[character]) {
      const hint = "If a jump leads back here, start a new scene after this direction and jump to that.";
      throw runtimeFault(`${this.cast[character]} is already on stage.`, undefined, hint);
    }
    this.isOn[character] = 1;
    this.count++;
    this.indexSum += character;
  }

  exit(character: number): void {
    if (!this.isOn[character]) throw runtimeFault(`${this.cast[character]} cannot leave, being off stage.`);
    this.isOn[character] = 0;
    this.count--;
    this.indexSum -= character;
  }

  clear(): void {
    this.isOn.fill(0);
    this.count = 0;
    this.indexSum = 0;
  }

  /** Returns the only other character on stage. */
  listenerOf(speaker: number): number {
    if (this.count !== 2) throw this.noListener(speaker);
    return this.indexSum - speaker;
  }

  absentSpeaker(speaker: number): Fault {
    const name = this.cast[speaker];
    return runtimeFault(`${name} cannot speak, being off stage.`, undefined, `First write [Enter ${name}].`);
  }

  private noListener(speaker: number): Fault {
    const company = this.count === 1 ? "is alone on stage" : `shares the stage with ${this.count - 1} others`;
    const hint = "This sentence is about the listener, so exactly two characters must be on stage.";
    return runtimeFault(`${this.cast[speaker]} ${company}.`, undefined, hint);
  }
}
