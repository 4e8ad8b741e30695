/** A key that opens a line of input. */
export interface LineInput {
  /** Null when the line is closed. */
  onTyping(text: string | null): void;
  onEnter(text: string): void;
}

const CTRL_C = '\x03';
const ESCAPE = '\x1b';

/** Acts on single keys until q, Esc, Ctrl-C or a signal asks to quit. The end of piped input does not. */
export function readKeys(actions: Record<string, (() => void) | LineInput>): Promise<void> {
  const { stdin } = process;
  let line: { input: LineInput; text: string } | null = null;

  return new Promise((resolve) => {
    const quit = (): void => {
      stdin.off('data', onData).pause();
      if (stdin.isTTY) stdin.setRawMode(false);
      resolve();
    };
    const type = ({ input, text }: NonNullable<typeof line>, key: string): void => {
      const isEnter = key === '\r' || key === '\n';
      const typed =
        key === '\x7f' || key === '\b'
          ? Array.from(text).slice(0, -1).join('')
          : key < ' '
            ? text
            : text + key;
      line = isEnter || key === ESCAPE ? null : { input, text: typed };
      input.onTyping(line && line.text);
      if (isEnter) input.onEnter(text.trim());
    };
    const press = (key: string): void => {
      const action = Object.hasOwn(actions, key) ? actions[key] : undefined;
      if (key === CTRL_C || (!line && (key === 'q' || key === ESCAPE))) quit();
      else if (line) type(line, key);
      else if (typeof action === 'function') action();
      else if (action) type({ input: action, text: '' }, '');
    };
    const onData = (text: string): void => {
      // Arrows and the like arrive as an escape with more after it.
      if (text === ESCAPE || !text.startsWith(ESCAPE)) for (const key of text) press(key);
    };
    if (stdin.isTTY) stdin.setRawMode(true);
    stdin.setEncoding('utf8').on('data', onData);
    process.on('SIGINT', quit).on('SIGTERM', quit);
  });
}
