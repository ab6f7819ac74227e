/**
 * Tells V8's optimizer what kind of work is coming. Call these late: once a flag has changed, Node's
 * modules and ours are compiled without their bytecode.
 */
import { setFlagsFromString } from 'node:v8';

/** The bytes of bytecode that may be inlined into one function. V8's own limit is 920. */
function limitInlining(bytes: number): void {
  setFlagsFromString(`--max-inlined-bytecode-size-cumulative=${bytes}`);
}

/** Each record passes through the same few dozen small functions, between program and store. */
export function tuneForBatch(): void {
  limitInlining(3000);
  // Otherwise each small function on that path is optimized first, with all the rest inlined in it.
  // Later versions of V8 have no such rule, and would complain of the flag.
  if (process.versions.v8.startsWith('11.3.'))
    setFlagsFromString('--max-bytecode-size-for-early-opt=0');
}

/** A build runs much code for a short time, so deep optimization would cost more than it saves. */
export function tuneForBuilding(): void {
  limitInlining(200);
}
