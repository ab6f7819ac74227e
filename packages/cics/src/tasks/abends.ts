import { Interruption } from '@z/cpu';
import { Abend, formatReport, reportAbend } from '@z/mvs';
import type { AbendReport, SourceLineReader } from '@z/mvs';
import type { Secrets } from '../diagnosis/secrets.js';
import type { MessageLog } from '../messages.js';
import { isInCommonSystemArea } from '../system/common-system-area.js';

/** An abend under a CICS code, whatever that code looks like. */
export class TransactionAbend extends Abend {
  /** What has become of the task's updates, if they are not simply backed out. */
  outcome?: string = undefined;

  constructor(
    code: string,
    detail: string,
    /** False for ABEND CANCEL and for a purge, which pass by every HANDLE ABEND. */
    readonly mayBeHandled: boolean = true,
    readonly takesDump: boolean = mayBeHandled,
    /** Whether it comes from EXEC CICS ABEND. */
    readonly isRequested: boolean = false,
  ) {
    super(code, detail);
  }
}

/** The four characters by which CICS knows an abend. */
export function transactionCode(abend: Abend): string {
  const { code } = abend;
  if (abend instanceof TransactionAbend) return code;
  if (isInCommonSystemArea(abend.state?.interruption?.storageAddress)) return 'ASRD';
  if (abend.state?.interruption || code.startsWith('S0C')) return 'ASRA';
  if (code.startsWith('S')) return 'ASRB';
  return code.slice(-4);
}

/** For an abend that is not its task's first, that first one. */
export const firstAbends = new WeakMap<Abend, Abend>();

/** The summary of an abend, under its CICS code. */
export function reportTransactionAbend(abend: Abend, sourceLine?: SourceLineReader): AbendReport {
  const code = transactionCode(abend);
  const first = firstAbends.get(abend);
  return {
    ...reportAbend(abend, sourceLine),
    ...(code !== abend.code && { code, meaning: `${abend.code}, ${abend.meaning ?? 'abend'}` }),
    earlier: first && reportTransactionAbend(first, sourceLine),
  };
}

/** Sound fields and operands may hold passwords, and are left to the dump. */
function withoutData(report: AbendReport): AbendReport {
  return {
    ...report,
    fields: report.fields.filter(({ fault }) => fault),
    operands: report.interruption?.code === Interruption.data ? report.operands : [],
    earlier: report.earlier && withoutData(report.earlier),
  };
}

/** Logs what went wrong and where. Registers are of no help when a command caused it. */
export function logAbendSummary(
  log: MessageLog,
  abend: Abend,
  sourceLine?: SourceLineReader,
  secrets?: Pick<Secrets, 'inReport'>,
): void {
  const { code, meaning } = abend;
  const whole = reportTransactionAbend(abend, sourceLine);
  const report = { ...withoutData(secrets?.inReport(whole) ?? whole), code, meaning };
  const shown = abend instanceof TransactionAbend ? { ...report, psw: undefined } : report;
  for (const line of formatReport(shown)) log.line(`  ${line}`);
}
