import { codePage, CP037, type CodePage } from '@z/codec';
import { MODEL_SIZES, type Model } from '../connection.js';
import { Screen, type Key } from '../screen/screen.js';
import { DataStreamError } from '../stream/codes.js';
import { keyFor } from './keys.js';
import { type Dial, inPage, Link, overWebSocket, type TerminalHost } from './link.js';
import { View } from './view.js';

/** Lets the module load where there is no DOM, as in server-side rendering. */
const Base: typeof HTMLElement = globalThis.HTMLElement ?? Object;

/** The most keystrokes that are kept while the host is busy. */
const TYPE_AHEAD = 256;

/**
 * A 3270 terminal. Its attributes are `src` (a WebSocket address, absolute or relative), `model`
 * (2 to 5), `code-page`, `keypad="off"` and `autofocus`. It fires `connect`, `disconnect`, and
 * `screen` after each record from the host. In place of `src`, it can be given a {@link host}.
 */
export class TerminalElement extends Base {
  static readonly observedAttributes = ['src', 'model', 'code-page'];

  private display = new Screen();
  private page: CodePage = CP037;
  private link?: Link = undefined;
  private pageHost?: TerminalHost;
  private attached = false;
  private readonly typedAhead: (() => void)[] = [];
  private readonly view: View;

  constructor() {
    super();
    this.view = new View(this.attachShadow({ mode: 'open' }), (key) => {
      this.press(key);
      this.focus();
    });
    const { input, glass } = this.view;
    // The glass can hold the focus too, while text on it is selected for copying.
    glass.tabIndex = -1;
    glass.addEventListener('keydown', (event) => this.keyDown(event));
    glass.addEventListener('click', (event) => this.clicked(event));
    glass.addEventListener('paste', (event) => {
      event.preventDefault();
      const text = event.clipboardData?.getData('text/plain') ?? '';
      this.enter(text, (known) => this.display.paste(known));
    });
    const takeInput = (event: Event): void => {
      if (event instanceof InputEvent && event.isComposing) return;
      this.type(input.value);
      input.value = '';
    };
    input.addEventListener('input', takeInput);
    input.addEventListener('compositionend', takeInput);
    // A page may have set the property before the element was defined, which hides the setter.
    this.pageHost = Object.getOwnPropertyDescriptor(this, 'host')?.value;
    Reflect.deleteProperty(this, 'host');
  }

  /** A host in the page, such as a region's `connect`. Setting it makes a new connection. */
  get host(): TerminalHost | undefined {
    return this.pageHost;
  }

  set host(host: TerminalHost | undefined) {
    this.pageHost = host;
    if (this.attached) this.reconnect();
  }

  /** The screen model, for reading text and fields. Each connection has a new one. */
  get screen(): Screen {
    return this.display;
  }

  /** Types at the cursor. A character that the code page lacks is left out, and the status says so. */
  type(text: string): void {
    if (text !== '') this.enter(text, (known) => this.display.type(known));
  }

  /** Presses a key. */
  press(key: Key): void {
    const action = (): void => {
      const record = this.display.press(key);
      if (record) this.link?.send(record);
    };
    if (key === 'RESET') {
      this.typedAhead.length = 0;
      action();
    }
    this.operate(action);
  }

  override focus(): void {
    this.view.input.focus({ preventScroll: true });
  }

  /** Called by the browser. */
  connectedCallback(): void {
    this.attached = true;
    this.view.draw(this.display);
    this.reconnect();
    if (this.hasAttribute('autofocus')) this.focus();
  }

  /** Called by the browser. */
  disconnectedCallback(): void {
    this.attached = false;
    this.link?.close();
  }

  /** Called by the browser. */
  attributeChangedCallback(): void {
    if (this.attached) this.reconnect();
  }

  /** Drops the connection and makes a new one. */
  reconnect(): void {
    this.link?.close();
    this.link = undefined;
    const model = Number(this.getAttribute('model') ?? 2) as Model;
    const page = codePage(this.getAttribute('code-page') ?? CP037.name);
    const dial = this.dialFor(model);
    if (!(model in MODEL_SIZES)) this.view.drawLink('The model must be 2, 3, 4 or 5', false);
    else if (!page) this.view.drawLink('The code page is not known', false);
    else if (dial) this.connect(dial, model, page);
    else if (!this.hasAttribute('src')) this.view.drawLink('Not connected', false);
    else this.view.drawLink('The src attribute needs a WebSocket address', false);
  }

  private dialFor(model: Model): Dial | undefined {
    if (this.pageHost) return inPage(this.pageHost, model);
    const source = this.getAttribute('src');
    if (!source || !URL.canParse(source, document.baseURI)) return undefined;
    const url = new URL(new URL(source, document.baseURI).href.replace(/^http/, 'ws'));
    if (model !== 2 && !url.searchParams.has('model')) url.searchParams.set('model', String(model));
    url.hash = '';
    return /^wss?:$/.test(url.protocol) ? overWebSocket(url.href) : undefined;
  }

  private connect(dial: Dial, model: Model, page: CodePage): void {
    this.page = page;
    this.view.drawLink('Connecting', false);
    this.link = new Link(dial, {
      opened: () => {
        this.display = new Screen({ model, codePage: page, onAlarm: () => this.view.flash() });
        this.typedAhead.length = 0;
        this.view.drawLink('Connected', true);
        this.view.draw(this.display);
        this.dispatchEvent(new Event('connect'));
      },
      received: (record) => this.receive(record),
      closed: () => {
        this.view.drawLink('Disconnected; trying again', false);
        this.dispatchEvent(new Event('disconnect'));
      },
    });
  }

  private receive(record: Uint8Array): void {
    try {
      const reply = this.display.receive(record);
      if (reply) this.link?.send(reply);
      this.view.drawLink('Connected', true);
    } catch (error) {
      if (!(error instanceof DataStreamError)) throw error;
      this.view.drawLink(`X PROG ${error.message}`, true);
    }
    while (!this.display.lock && this.typedAhead.length > 0) this.typedAhead.shift()?.();
    this.view.draw(this.display);
    this.dispatchEvent(new Event('screen'));
  }

  private enter(text: string, put: (known: string) => void): void {
    const isKnown = (character: string): boolean => this.page.byteOf(character) !== undefined;
    const characters = [...text.normalize()];
    const stranger = characters.find((character) => !isKnown(character));
    this.operate(() => {
      put(characters.filter(isKnown).join(''));
      if (stranger) this.view.notice = `X ${stranger} is not in code page ${this.page.name}`;
    });
  }

  /** Acts now, or when the host answers. The keystroke after an operator error resets it. */
  private operate(action: () => void): void {
    if (!this.link?.online) return;
    if (this.display.lock === 'system') {
      if (this.typedAhead.length < TYPE_AHEAD) this.typedAhead.push(action);
      return;
    }
    this.view.notice = '';
    if (this.display.lock) {
      const { insertMode } = this.display;
      this.display.press('RESET');
      this.display.insertMode = insertMode;
    }
    action();
    this.view.draw(this.display);
  }

  private keyDown(event: KeyboardEvent): void {
    const key = keyFor(event);
    if (key) {
      event.preventDefault();
      this.press(key);
    }
    if (key || (event.key.length === 1 && !event.ctrlKey && !event.metaKey)) this.focus();
  }

  private clicked(event: MouseEvent): void {
    if (document.getSelection()?.toString()) return;
    const position = this.view.positionOf(event, this.display);
    if (position && this.display.lock !== 'system') {
      this.operate(() => this.display.moveCursor(position));
    }
    this.focus();
  }
}

declare global {
  interface HTMLElementTagNameMap {
    'zframe-terminal': TerminalElement;
  }
}

/** Registers `<zframe-terminal>`, unless it is registered already. */
export function defineTerminalElement(): void {
  if (!customElements.get('zframe-terminal')) {
    customElements.define('zframe-terminal', TerminalElement);
  }
}
