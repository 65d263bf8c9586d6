import type { SourceText } from '../text';

export interface Line {
  words: string[];
  offset: number;
}

/** The lines that hold something, without comments, and joined where a backslash continues them. */
export function linesOf({ text }: SourceText): Line[] {
  const lines: Line[] = [];
  let continued: Line | undefined;
  for (let offset = 0, end; offset < text.length; offset = end + 1) {
    end = text.indexOf('\n', offset);
    if (end < 0) end = text.length;
    let content = text.slice(offset, end);
    // Yosys writes "#" inside names too.
    if (content.includes('#')) content = content.replace(/(^|\s)#.*/, '');
    content = content.trim();
    const continues = content.endsWith('\\');
    const words = (continues ? content.slice(0, -1) : content).match(/\S+/g) ?? [];
    const line = continued ?? { words, offset };
    if (continued) for (const word of words) continued.words.push(word);
    continued = continues ? line : undefined;
    if (line.words.length > 0 && line !== lines.at(-1)) lines.push(line);
  }
  return lines;
}
