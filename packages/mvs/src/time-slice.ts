/** How long guest code may keep the event loop waiting, in milliseconds. */
const BUSY_TURN = 2;
/** And how long while the loop finds nothing else to do, which it does within `IDLE_PAUSE`. */
const LONE_TURN = 8;
const IDLE_PAUSE = 0.1;

/** A browser makes a timer wait 4 ms, so there turns must be longer. */
const TIMER_TURN = 25;

/** Node has this; in a browser a timer must do. */
const { setImmediate: afterPendingEvents } = globalThis as {
  setImmediate?: (callback: () => void) => unknown;
};

let turnStarted = 0;
let turn = BUSY_TURN;

/** Gives a promise to wait on if it is time for the event loop to have a turn. */
export function pauseIfDue(now: number): Promise<void> | undefined {
  if (now - turnStarted < (afterPendingEvents ? turn : TIMER_TURN)) return undefined;
  return new Promise((resume) => {
    (afterPendingEvents ?? setTimeout)(() => {
      turnStarted = performance.now();
      turn = turnStarted - now < IDLE_PAUSE ? LONE_TURN : BUSY_TURN;
      resume();
    });
  });
}
