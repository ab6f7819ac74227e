import { localTime } from '@z/mvs';
import type { Clock } from '@z/mvs';
import { timeOfDay } from './interval-control/calendar.js';

/** The region's log. */
export class MessageLog {
  /** Also gets each message, but not the other lines. */
  copy?: (message: string) => void = undefined;

  constructor(
    private readonly sink: (line: string) => void,
    private readonly clock: Clock,
    private readonly applid: string,
  ) {}

  /** A message as CICS writes it: the identifier, the time, the region's name and the text. */
  format(id: string, text: string): string {
    return `${id} ${timeOfDay(localTime(this.clock), ':')} ${this.applid} ${text}`;
  }

  message(id: string, text: string): void {
    const message = this.format(id, text);
    this.line(message);
    this.copy?.(message);
  }

  /** Programs write any bytes, and control characters must not reach an operator's terminal. */
  line(text: string): void {
    this.sink(text.replace(/\p{Cc}/gu, '.').trimEnd());
  }
}
