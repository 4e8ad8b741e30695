import type { Progress } from '@betterest/core';
import { isInteractive, oneLine, painterFor, type Output } from './style.js';

const FRAMES = '⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏';
const FRAME_MS = 80;

/** One self-replacing line in a terminal, and nothing elsewhere. */
export class ProgressLine {
  private progress: Progress | undefined;
  private timer: NodeJS.Timeout | undefined;
  private drawnAt = 0;

  constructor(private readonly output: Output) {}

  /** Draws at once, since a tool may be about to block the timer for a long time. */
  show(progress: Progress): void {
    if (!isInteractive(this.output)) return;
    const isOtherTest = progress.tests[0] !== this.progress?.tests[0];
    this.progress = progress;
    this.timer ??= setInterval(() => this.draw(), FRAME_MS).unref();
    if (isOtherTest || Date.now() - this.drawnAt >= FRAME_MS) this.draw();
  }

  clear(): void {
    if (this.progress) this.output.write('\r\x1b[2K');
    clearInterval(this.timer);
    this.timer = this.progress = undefined;
  }

  private draw(): void {
    const { tests = [], done = 0, total = 0 } = this.progress ?? {};
    this.drawnAt = Date.now();
    const frame = FRAMES.charAt(Math.floor(this.drawnAt / FRAME_MS) % FRAMES.length);
    const share = total > 0 ? `${Math.floor((100 * done) / total)}% ` : '';
    const text = `${share}measuring ${oneLine(tests.join(', '))}`;
    // Line wrapping is off while we write, so that a long name cannot leave a line behind.
    this.output.write(`\r\x1b[2K\x1b[?7l${painterFor(this.output)('cyan', frame)} ${text}\x1b[?7h`);
  }
}
