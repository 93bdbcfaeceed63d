// This is loaded into the bot's process. It collects the garbage on request, and prints what is left.
process.on("SIGUSR2", () => {
  globalThis.gc();
  console.log(`live heap: ${process.memoryUsage().heapUsed}`);
});
