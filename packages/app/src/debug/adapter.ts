/** The Debug Adapter Protocol, over a {@link Stepper}. Each stopped task is a thread. */
import { resolve } from 'node:path';
import {
  DebugSession,
  ExitedEvent,
  Handles,
  InitializedEvent,
  OutputEvent,
  StoppedEvent,
  TerminatedEvent,
} from '@vscode/debugadapter';
import type { DebugProtocol } from '@vscode/debugprotocol';
import { formatAbend } from '@z/mvs';
import { type CommonOptions, Exit } from '../commands/invocation.js';
import { flush, redirectOutput } from '../commands/output.js';
import { onFile, UserError } from '../user-error.js';
import { breakpointOf } from './breakpoints.js';
import { type Launch, parseLaunch, runLaunch, statementLines } from './launch.js';
import { type Breakpoint, type Step, Stepper, type StoppedTask } from './stepper.js';
import { evaluate, type FrameView, frameViews, scopeViews, type ValueView } from './views.js';

/** Stands for the program while no task is stopped, so that it can be paused. */
const RUNNING_THREAD = 1;
const MOST_ELEMENTS = 1000;
const NO_STATEMENT = 'There is no statement here or below, or the program has errors.';

export class Adapter extends DebugSession {
  private readonly stepper = new Stepper((stopped) => this.announce(stopped));
  private readonly frames = new Handles<FrameView>();
  private readonly values = new Handles<ValueView>();
  private launch: Launch | undefined = undefined;
  private running: Promise<void> | undefined = undefined;

  constructor(private readonly options: CommonOptions) {
    super();
    this.setDebuggerLinesStartAt1(true);
    this.setDebuggerColumnsStartAt1(true);
    redirectOutput((text, stream) => this.sendEvent(new OutputEvent(text, stream)));
  }

  /** Answers a request with what `work` gives, or with the message of its failure. */
  private answer<Answer extends DebugProtocol.Response>(
    response: Answer,
    work: () => Answer['body'] | Promise<Answer['body']>,
  ): void {
    (async () => work())().then(
      (body) => this.sendResponse(Object.assign(response, { body })),
      ({ message }: Error) =>
        this.sendResponse(Object.assign(response, { success: false, message })),
    );
  }

  protected override initializeRequest(response: DebugProtocol.InitializeResponse): void {
    this.answer(response, () => ({
      supportsConfigurationDoneRequest: true,
      supportsEvaluateForHovers: true,
      supportsConditionalBreakpoints: true,
      supportsHitConditionalBreakpoints: true,
      supportsLogPoints: true,
      supportsSetVariable: true,
    }));
  }

  protected override launchRequest(response: DebugProtocol.LaunchResponse, given: unknown): void {
    this.answer(response, () => {
      const launch = parseLaunch(given, this.options);
      const { cwd = '.' } = launch;
      onFile('enter', cwd, () => process.chdir(cwd));
      this.launch = launch;
      this.stepper.request = launch.stopOnEntry ? 'entry' : undefined;
      this.sendEvent(new InitializedEvent());
    });
  }

  protected override configurationDoneRequest(
    response: DebugProtocol.ConfigurationDoneResponse,
  ): void {
    this.sendResponse(response);
    if (this.launch) this.running ??= this.runToEnd(this.launch);
  }

  private async runToEnd(launch: Launch): Promise<void> {
    const exitCode = await runLaunch(launch, this.stepper.monitor).catch(({ message }: Error) => {
      this.sendEvent(new OutputEvent(`zframe: ${message}\n`, 'stderr'));
      return Exit.refused;
    });
    flush();
    this.sendEvent(new ExitedEvent(exitCode));
    this.sendEvent(new TerminatedEvent());
  }

  /** Ends the program in order, so that its files are closed. */
  private async endProgram(): Promise<void> {
    this.stepper.cancelAll();
    if (this.launch?.cics) process.emit('SIGTERM');
    await this.running;
  }

  protected override disconnectRequest(response: DebugProtocol.DisconnectResponse): void {
    void this.endProgram().then(() => {
      this.sendResponse(response);
      super.shutdown();
    });
  }

  /** The editor has gone without a word. */
  override shutdown(): void {
    void this.endProgram().then(() => super.shutdown());
  }

  protected override setBreakPointsRequest(
    response: DebugProtocol.SetBreakpointsResponse,
    { source, breakpoints = [] }: DebugProtocol.SetBreakpointsArguments,
  ): void {
    this.answer(response, async () => {
      const path = resolve(source.path ?? '');
      const possible = this.launch && (await statementLines(this.launch, path));
      const byLine = new Map<number, Breakpoint>();
      const print = (text: string): void => {
        flush();
        this.sendEvent(new OutputEvent(`${text}\n`, 'console'));
      };
      const set = (given: DebugProtocol.SourceBreakpoint): DebugProtocol.Breakpoint => {
        const wanted = this.convertClientLineToDebugger(given.line);
        const line = possible ? possible.find((each) => each >= wanted) : wanted;
        if (line === undefined) return { verified: false, message: NO_STATEMENT };
        try {
          const [earlier, own] = [byLine.get(line), breakpointOf(given, print)];
          byLine.set(line, (task) => [earlier?.(task), own(task)].includes(true));
        } catch (error) {
          if (!(error instanceof UserError)) throw error;
          return { verified: false, message: error.message };
        }
        return { verified: true, line: this.convertDebuggerLineToClient(line) };
      };
      this.stepper.breakpoints.set(path, byLine);
      return { breakpoints: breakpoints.map(set) };
    });
  }

  private announce({ id, reason, abend, task }: StoppedTask): void {
    flush();
    if (abend)
      this.sendEvent(
        new OutputEvent(`${formatAbend(abend, task.space.sourceLine).join('\n')}\n`, 'console'),
      );
    this.sendEvent(new StoppedEvent(reason, id, abend?.message));
  }

  protected override threadsRequest(response: DebugProtocol.ThreadsResponse): void {
    const threads = Array.from(this.stepper.stopped.values(), ({ id, state }) => ({
      id,
      name: state.frames.at(-1)?.location.module.name ?? 'Task',
    }));
    this.answer(response, () => ({
      threads: threads.length > 0 ? threads : [{ id: RUNNING_THREAD, name: 'Running' }],
    }));
  }

  protected override stackTraceRequest(
    response: DebugProtocol.StackTraceResponse,
    { threadId, startFrame = 0, levels }: DebugProtocol.StackTraceArguments,
  ): void {
    this.answer(response, () => {
      const stopped = this.stepper.stopped.get(threadId);
      const views = stopped ? frameViews(stopped) : [];
      const stackFrames = views
        .slice(startFrame, levels ? startFrame + levels : undefined)
        .map((view) => ({
          id: this.frames.create(view),
          name: view.name,
          source: view.source,
          line: this.convertDebuggerLineToClient(view.line),
          column: this.convertDebuggerColumnToClient(1),
        }));
      return { stackFrames, totalFrames: views.length };
    });
  }

  private frameOf(frameId: number | undefined): FrameView {
    const [first] = this.stepper.stopped.values();
    const view = frameId === undefined ? first && frameViews(first)[0] : this.frames.get(frameId);
    if (!view || this.stepper.stopped.get(view.stopped.id) !== view.stopped)
      throw new Error('The program is not stopped there.');
    return view;
  }

  private referenceTo(view: ValueView): {
    variablesReference: number;
    indexedVariables?: number;
    type?: string;
  } {
    return {
      variablesReference: view.children ? this.values.create(view) : 0,
      indexedVariables: view.count,
      type: view.type,
    };
  }

  protected override scopesRequest(
    response: DebugProtocol.ScopesResponse,
    { frameId }: DebugProtocol.ScopesArguments,
  ): void {
    this.answer(response, () => ({
      scopes: scopeViews(this.frameOf(frameId)).map((view) => ({
        name: view.name,
        expensive: false,
        variablesReference: this.values.create(view),
      })),
    }));
  }

  protected override variablesRequest(
    response: DebugProtocol.VariablesResponse,
    { variablesReference, filter, start = 0, count }: DebugProtocol.VariablesArguments,
  ): void {
    this.answer(response, () => {
      const parent = this.values.get(variablesReference);
      const isOtherKind =
        filter !== undefined && (filter === 'indexed') !== (parent?.count !== undefined);
      const children = isOtherKind ? [] : (parent?.children?.(start, count || MOST_ELEMENTS) ?? []);
      return {
        variables: children.map((view) => ({
          name: view.name,
          value: view.value,
          ...this.referenceTo(view),
        })),
      };
    });
  }

  protected override setVariableRequest(
    response: DebugProtocol.SetVariableResponse,
    { variablesReference, name, value }: DebugProtocol.SetVariableArguments,
  ): void {
    this.answer(response, () => {
      const siblings = this.values.get(variablesReference)?.children?.(0, Infinity);
      const change = siblings?.find((view) => view.name === name)?.change;
      if (!change) throw new Error(`${name} cannot be changed.`);
      return { value: change(value) };
    });
  }

  protected override evaluateRequest(
    response: DebugProtocol.EvaluateResponse,
    { expression, frameId }: DebugProtocol.EvaluateArguments,
  ): void {
    this.answer(response, () => {
      const view = evaluate(this.frameOf(frameId), expression);
      if (!view) throw new Error(`${expression} is not a data name or a register here.`);
      return { result: view.value, ...this.referenceTo(view) };
    });
  }

  private resume(response: DebugProtocol.Response, threadId: number, step?: Step): void {
    this.sendResponse(response);
    this.stepper.resume(threadId, step);
    if (this.stepper.stopped.size > 0) return;
    this.frames.reset();
    this.values.reset();
  }

  protected override continueRequest(
    response: DebugProtocol.ContinueResponse,
    { threadId }: DebugProtocol.ContinueArguments,
  ): void {
    response.body = { allThreadsContinued: false };
    this.resume(response, threadId);
  }

  protected override nextRequest(
    response: DebugProtocol.NextResponse,
    { threadId }: DebugProtocol.NextArguments,
  ): void {
    this.resume(response, threadId, 'over');
  }

  protected override stepInRequest(
    response: DebugProtocol.StepInResponse,
    { threadId }: DebugProtocol.StepInArguments,
  ): void {
    this.resume(response, threadId, 'in');
  }

  protected override stepOutRequest(
    response: DebugProtocol.StepOutResponse,
    { threadId }: DebugProtocol.StepOutArguments,
  ): void {
    this.resume(response, threadId, 'out');
  }

  protected override pauseRequest(response: DebugProtocol.PauseResponse): void {
    this.sendResponse(response);
    this.stepper.request = 'pause';
  }
}
