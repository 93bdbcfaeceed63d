// Which step each frame of an animation shows, and for how long.

/** This is about twenty seconds, which is as long as anyone watches a GIF. */
export const MAX_FRAMES = 200;
/** Playing this many steps takes a small part of a slice, and each slice plays them again. */
export const MAX_ANIMATED_STEPS = 1_000_000;
/** However long a run is, it opens with this many single steps, so that the pointer can be followed. */
const SINGLE_STEP_FRAMES = 80;
/** A short run is slowed down towards this length. */
const WANTED_LENGTH_MS = 8000;
const MIN_FRAME_MS = 100;
const MAX_FRAME_MS = 400;
const FIRST_FRAME_MS = 800;
/** The ending stays long enough to read the output before the animation starts again. */
const LAST_FRAME_MS = 3000;

/** Lists the step of each frame, from 0 to `lastStep`. A run with too many steps goes faster and faster. */
export function frameSteps(lastStep: number): number[] {
  const lastFrame = Math.min(lastStep, MAX_FRAMES - 1);
  return Array.from({ length: lastFrame + 1 }, (_, frame) => {
    if (frame <= SINGLE_STEP_FRAMES) return frame;
    const part = (frame - SINGLE_STEP_FRAMES) / (lastFrame - SINGLE_STEP_FRAMES);
    return frame + Math.round((lastStep - lastFrame) * part * part * part);
  });
}

/** A GIF counts in hundredths of a second, so every duration is a multiple of 10 ms. */
export function frameMs(frame: number, frameCount: number): number {
  if (frame === frameCount - 1) return LAST_FRAME_MS;
  if (frame === 0) return FIRST_FRAME_MS;
  return Math.max(MIN_FRAME_MS, Math.min(10 * Math.round(WANTED_LENGTH_MS / frameCount / 10), MAX_FRAME_MS));
}
