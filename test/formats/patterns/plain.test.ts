import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { Diagnostics } from '../../../main/design/diagnostics';
import { plainPatternsIn } from '../../../main/formats/patterns/plain';
import { readText } from '../../../main/formats/text';

const read = (content: string | Uint8Array, diagnostics = new Diagnostics()) =>
  plainPatternsIn(
    readText({ name: 'p.txt', bytes: Buffer.from(content) }),
    { inputs: 2, flops: 1 },
    diagnostics,
  );

const CLEAN = '01X\n110\n';

describe('plain pattern files', () => {
  it('packs by column, with X apart', () => {
    expect(read(CLEAN)).toEqual({
      width: 3,
      count: 2,
      wordsPerColumn: 1,
      ones: Uint32Array.of(0b10, 0b11, 0),
      unknowns: Uint32Array.of(0, 0, 0b01),
    });
    expect(read('010\n').unknowns).toBeUndefined();
  });

  it.each([
    ['no last line end', '01X\n110'],
    ['Windows line ends and a byte-order mark', '\ufeff01X\r\n110\r\n'],
    ['UTF-16', Buffer.from(`\ufeff${CLEAN}`, 'utf16le')],
    ['gzip', gzipSync(CLEAN)],
    ['lower case, blank lines and spaces', '\n 01 x \n\t\n11_0\n\n'],
    ['comments', '# a b q\n* old style\n01X // first\n110 # second\n'],
    ['a spreadsheet', '0;1;"X"\n;;\n1,1,0,\n'],
  ])('reads the same from %s', (_, content) => {
    expect(read(content)).toEqual(read(CLEAN));
  });

  it('refuses a wrong width at its line', () => {
    expect(() => read('# title\n010\n01\n')).toThrow(
      'p.txt:3:1: error: this pattern has 2 values, but the design takes 3: 2 inputs, then 1 flop',
    );
  });

  it('refuses a wrong character at its column', () => {
    expect(() => read('010\n0 1 Z\n')).toThrow("p.txt:2:5: error: 'Z' is no pattern value");
  });

  it('warns of a file without patterns', () => {
    const diagnostics = new Diagnostics();
    expect(read('# nothing\n', diagnostics).count).toBe(0);
    expect(diagnostics.all.map(({ code }) => code)).toEqual(['patterns/empty']);
  });
});
