import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { instanceLines, loadFiles, refusalOf } from '../../support/loading';

const within = (body: string) => ({ 'x.v': `module m (input a, b, output y);\n${body}\nendmodule` });

describe('checks', () => {
  test.each([
    [
      'not g1 (y, a);\nnot g2 (y, b);',
      /x.v:3:1: error: net y has two drivers: g1\/Y and g2\/Y.*\n {2}x.v:2:1/,
    ],
    ['not g (a, b);', /x.v:2:1.*two drivers: input a and g\/Y.*\n {2}x.v:1:17/],
    ["assign y = 1'b0;\nnot g (y, b);", /x.v:3:1.*the constant 0 and g\/Y.*\n {2}x.v:2:8/],
    ["assign y = 1'b0;\nassign y = 1'b1;", /x.v:3:8.*both 0 and 1/],
    [
      'nand g1 (p, a, y);\nnot g2 (q, p);\nnot g3 (y, q);',
      /x.v:2:1: error: combinational loop through g1: p -> q -> y -> p/,
    ],
    ['and g (y, y, a);', /loop through g: y -> y/],
  ])('refuses %j', async (body, message) => {
    expect(await refusalOf(within(body))).toMatch(message);
  });

  test.each([
    'bufif1 (y, a, b); bufif0 (y, b, b);',
    'GB_DFFR_X1 r (.D(n), .CK(a), .RN(n), .Q(y)); not (n, y);',
    'GB_LATCH_X1 r (.D(n), .G(a), .Q(y)); not (n, y);',
  ])('accepts %j', async (body) => {
    expect((await loadFiles(within(body))).messages).toEqual([]);
  });

  test('pins of one cell that do not depend on each other make no loop', async () => {
    const library = `library (l) { cell (TWO) { pin (A, B) { direction : input; } pin (X) { direction : output; function : "!A"; }
      pin (Y) { direction : output; timing () { related_pin : B; } } } }`;
    expect(
      (await loadFiles({ ...within('TWO u (.A(a), .X(n), .B(n), .Y(y));'), 'x.lib': library })).messages,
    ).toEqual([]);
    expect(await refusalOf({ ...within('TWO u (.A(y), .X(n), .B(n), .Y(y));'), 'x.lib': library })).toMatch(
      /loop/,
    );
  });

  test('an undriven net warns once, and so does an open input', async () => {
    const { messages } = await loadFiles(within('and g (y, n, n);\nGB_INV_X1 u (.Y(z));'));
    expect(messages).toEqual([
      expect.stringMatching(/x.v:2:1: warning: nothing drives net n/),
      expect.stringMatching(/x.v:3:1: warning: input u\/A is not/),
    ]);
  });

  test('a ring of 200,000 gates needs no recursion', async () => {
    const ring = Array.from({ length: 200_000 }, (_, at) => `n${at} = NOT(n${(at + 1) % 200_000})`).join(
      '\n',
    );
    expect(await refusalOf({ 'x.bench': ring })).toMatch(/199988 more/);
  });
});

describe('corners', () => {
  const library = (name: string, cells: string, volts?: number) =>
    `library (${name}) { ${volts ? `nom_voltage : ${volts};` : ''} ${[...cells].map((cell) => `cell (${cell}) { pin (I) { direction : input; } }`).join(' ')} }`;
  const netlist = { 'x.v': 'module m (input a); A u (.I(a)); endmodule' };
  const cornersOf = async (files: Record<string, string>) => {
    const { corners, nominal, messages } = await loadFiles({ ...netlist, ...files });
    return {
      corners: corners.map(({ libraries }) => libraries.map(({ name }) => name).join('+')),
      nominal: nominal.name,
      messages,
    };
  };

  test('libraries are matched by their conditions, and a lone one serves every corner', async () => {
    expect(
      await cornersOf({
        'extra.lib': library('extra', 'Z'),
        '1.lib': library('logic_hi', 'AB', 1.2),
        '2.lib': library('seq_lo', 'CD', 0.8),
        '3.lib': library('logic_lo', 'AB', 0.8),
        '4.lib': library('seq_hi', 'CD', 1.2),
        '5.lib': library('seq_mid', 'CD', 1),
        '6.lib': library('logic_mid', 'AB', 1),
      }),
    ).toEqual({
      corners: ['logic_hi+seq_hi+extra', 'logic_lo+seq_lo+extra', 'logic_mid+seq_mid+extra'],
      nominal: 'logic_mid',
      messages: [expect.stringMatching(/logic_mid is taken as nominal/)],
    });
  });

  test('libraries of one name are told apart by their files, and the typical one is nominal', async () => {
    const files = { 'c_tt.lib': library('c', 'AB', 1), 'c_ff.lib': library('c', 'AB', 1.1) };
    expect(await cornersOf(files)).toMatchObject({ nominal: 'c_tt', messages: [] });
  });

  test('a few shared cells warn, and a corner without a used cell is refused', async () => {
    expect(
      (await cornersOf({ '1.lib': library('p', 'ABC', 1), '2.lib': library('q', 'CDE', 1) })).messages,
    ).toEqual([expect.stringMatching(/such as C, are also in 1.lib/)]);
    expect(
      await refusalOf({ ...netlist, 'tt.lib': library('p', 'ABC', 1), 'ss.lib': library('q', 'BC', 0.9) }),
    ).toMatch(/corner q lacks the cell A/);
  });

  test('a cell whose pins differ between corners is refused', async () => {
    const files = { 'tt.lib': library('p', 'A', 1), 'ss.lib': library('q', 'A', 0.9).replace('(I)', '(J)') };
    expect(await refusalOf({ ...netlist, ...files })).toMatch(/ss.lib:1:.*pins J in corner q, but I/);
  });

  test("primitives beside a user's library use built-in cells, with a note", async () => {
    const { messages, nominal, usesBuiltInLibrary } = await loadFiles({
      ...within('not (y, a);'),
      'x.lib': library('p', 'A', 1),
    });
    expect([usesBuiltInLibrary, nominal.libraries.map(({ name }) => name)]).toEqual([
      true,
      ['p', 'guardband_typical'],
    ]);
    expect(messages).toEqual([expect.stringMatching(/x.v:2:1: note: .*built-in/)]);
  });
});

describe('files as people save them', () => {
  const FILES = {
    v: '// Größe\nmodule m (a, y);\ninput a;\noutput y;\nIV \\1.u[0] (.I(a), .O(y));\nendmodule\n',
    bench: '# Größe\nINPUT(a)\nOUTPUT(y)\ny = NOT(a)\n',
    blif: '# Größe\n.model m\n.inputs \\\na\n.outputs y\n.gate IV I=a O=y\n.end\n',
  };
  const LIBRARY =
    '/* µW */\nlibrary (l) {\ncell (IV) {\narea : 1\npin (I) { direction : input }\npin (O) { direction : output\nfunction : "!\\\nI" } } }\n';
  const SAVINGS: Record<string, (text: string) => Uint8Array> = {
    'byte-order mark': (text) => Buffer.from(`\ufeff${text}`),
    CRLF: (text) => Buffer.from(text.replaceAll('\n', '\r\n')),
    'UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
    'Latin-1': (text) => Buffer.from(text, 'latin1'),
    gzip: (text) => gzipSync(text),
  };

  test.each(Object.keys(SAVINGS))('%s, known by content alone', async (saving) => {
    for (const [extension, text] of Object.entries(FILES)) {
      const clean = await loadFiles({ [`x.${extension}`]: text, 'x.lib': LIBRARY });
      const saved = await loadFiles({ 'x.txt': SAVINGS[saving](text), 'x.lib': SAVINGS[saving](LIBRARY) });
      expect(instanceLines(saved.netlist)).toEqual(instanceLines(clean.netlist));
      expect(saved.netlist.cells[0].pins).toEqual(clean.netlist.cells[0].pins);
    }
  });

  test('other files are named for what they are', async () => {
    expect(await refusalOf({ 'cells.txt': LIBRARY })).toMatch(/give it with --lib/);
    expect(await refusalOf({ 'x.v': FILES.v, 'x.lib': '' })).toMatch(/not a Liberty file/);
    expect(await refusalOf({ 'x.v': FILES.v, 'y.bench': FILES.bench })).toMatch(
      /y.bench:1:1.*cannot be joined/,
    );
  });
});
