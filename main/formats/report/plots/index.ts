import type { Plot } from '../../../design/report';
import { drawBars } from './bars';
import { drawHistogram, drawLines } from './curves';
import { drawingToSvg, type Drawing } from './drawing';
import { drawShmoo } from './shmoo';
import { drawWafers, needsFullWidth } from './wafers';

function draw(plot: Plot): Drawing {
  switch (plot.kind) {
    case 'histogram':
      return drawHistogram(plot);
    case 'line':
      return drawLines(plot);
    case 'bars':
      return drawBars(plot);
    case 'shmoo':
      return drawShmoo(plot);
    case 'wafer':
      return drawWafers(plot);
  }
}

export function isWidePlot(plot: Plot): boolean {
  return plot.kind === 'wafer' && needsFullWidth(plot);
}

/** An SVG image that stands alone or inside a page. */
export function plotToSvg(plot: Plot): string {
  return drawingToSvg(draw(plot), plot.id, plot.title);
}
