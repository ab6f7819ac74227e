/**
 * Tells V8 what kind of work is coming. Call these late: once a flag has changed, Node's
 * modules and ours are compiled without their bytecode.
 */
import { availableParallelism } from 'node:os';
import { setFlagsFromString } from 'node:v8';

/** The bytes of bytecode that may be inlined into one function. V8's own limit is 920. */
function limitInlining(bytes: number): void {
  setFlagsFromString(`--max-inlined-bytecode-size-cumulative=${bytes}`);
}

/**
 * Each record passes through the same few dozen small functions, between program and store. They
 * are worth inlining deeply, but all get hot at once, and each would be compiled with the rest in
 * it. So the larger ones are compiled first, and are called.
 */
export function tuneForBatch(): void {
  limitInlining(3000);
  setFlagsFromString('--max-inlined-bytecode-size=200');
  // Later versions of V8 choose the order in another way, and would complain of these.
  if (!process.versions.v8.startsWith('11.3.')) return;
  setFlagsFromString('--max-bytecode-size-for-early-opt=0');
  setFlagsFromString('--bytecode-size-allowance-per-tick=1000');
}

/** With no core to spare, waking threads to help with each small collection costs more than it saves. */
export function tuneForRegion(): void {
  if (availableParallelism() <= 2) setFlagsFromString('--no-parallel-scavenge');
}

/** A build runs much code for a short time, so deep optimization would cost more than it saves. */
export function tuneForBuilding(): void {
  limitInlining(200);
}
