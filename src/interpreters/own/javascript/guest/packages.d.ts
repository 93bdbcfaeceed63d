// These packages are copies of parts of Node, and come without types.

declare module "readable-stream" {
  const stream: typeof import("node:stream");
  export default stream;
}

declare module "@pkgjs/parseargs" {
  export const parseArgs: unknown;
}

declare module "core-js-pure/*" {
  const implementation: unknown;
  export default implementation;
}
