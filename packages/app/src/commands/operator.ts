/** The operator of `zframe run`, who answers each WTOR with a line of standard input. */
import { createInterface, type Interface } from 'node:readline';
import { flush } from './output.js';

export class Operator {
  private input: { reader: Interface; lines: AsyncIterator<string> } | undefined = undefined;

  /** Undefined once standard input is at its end. */
  async reply(): Promise<string | undefined> {
    flush();
    if (!this.input) {
      const reader = createInterface({ input: process.stdin });
      this.input = { reader, lines: reader[Symbol.asyncIterator]() };
    }
    const next = await this.input.lines.next();
    return next.done ? undefined : next.value;
  }

  leave(): void {
    this.input?.reader.close();
  }
}
