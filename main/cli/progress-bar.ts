import type { Progress } from '../design/run-context';

const QUIET_START_MS = 400;
const REDRAW_MS = 80;
const BAR_CELLS = 28;
const ERASE_LINE = '\r\x1b[2K';

/** Draws on a terminal only, and only once a job has turned out to be long. */
export class ProgressBar {
  private nextDrawMs = performance.now() + QUIET_START_MS;
  private visible = false;

  constructor(private readonly stream: { isTTY?: boolean; write(text: string): unknown }) {}

  readonly update: Progress = (stage, done, total) => {
    if (!this.stream.isTTY || performance.now() < this.nextDrawMs) return;
    this.nextDrawMs = performance.now() + REDRAW_MS;
    const share = total > 0 ? Math.min(1, done / total) : 0;
    const bar = '█'.repeat(Math.round(share * BAR_CELLS)).padEnd(BAR_CELLS, '░');
    this.stream.write(`${ERASE_LINE}${bar} ${String(Math.floor(share * 100)).padStart(3)}%  ${stage}`);
    this.visible = true;
  };

  clear(): void {
    if (this.visible) this.stream.write(ERASE_LINE);
    this.visible = false;
  }
}
