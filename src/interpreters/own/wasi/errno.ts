/** The error numbers of WASI preview 1 that our calls give. */
export const Errno = {
  Success: 0,
  BadDescriptor: 8,
  Exists: 20,
  BadAddress: 21,
  FileTooLarge: 22,
  Invalid: 28,
  IsFolder: 31,
  TooManyOpenFiles: 33,
  NameTooLong: 37,
  NoEntry: 44,
  NoSpace: 51,
  NotFolder: 54,
  NotEmpty: 55,
  NotSocket: 57,
  NotSupported: 58,
  NotSeekable: 70,
} as const;

/** Thrown inside a call, and returned to the guest as its number. It is no `Error`, since a stack trace is slow. */
export class CallFailed {
  constructor(readonly errno: (typeof Errno)[keyof typeof Errno]) {}
}
