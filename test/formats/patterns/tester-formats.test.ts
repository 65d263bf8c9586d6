import { readdirSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { loadDesign } from '../../../main/analysis/loading/load-design';
import { insertScan } from '../../../main/analysis/scan/insert';
import { loadPairs, loadPatterns } from '../../../main/analysis/test/tester/load-patterns';
import { patternLines, setUpTest, type TestSetup } from '../../../main/analysis/test/tester/setup';
import { writePatterns } from '../../../main/analysis/test/tester/write-patterns';
import { Diagnostics, InputError } from '../../../main/design/diagnostics';
import { textSource } from '../../../main/design/source';
import { readFailures } from '../../../main/formats/patterns/failures';
import { packPatterns } from '../../../main/formats/patterns/plain';
import { corpusPath, expectedPath, fileSource, hasCorpus } from '../../support/environment';
import { loadFiles } from '../../support/loading';
import { Random } from '../../support/random';
import { inputsOf, testContext } from '../../support/running';
import { TWO_FLOP_CHAIN, randomClockedDesign } from '../../support/scan-designs';

const chain = setUpTest((await loadFiles({ 'top.v': TWO_FLOP_CHAIN })).netlist);

function read(text: string, name: string, setup: TestSetup = chain) {
  const { patterns, replay } = loadPatterns(setup, textSource(name, 'patterns', text), testContext());
  return { lines: patternLines(setup.model, patterns), replay };
}

// Shifting in 0 and then 1 leaves f1 at 1 and f2 at 1. With a = 10, f1 captures 0 and f2 captures 1.
const STIL = `STIL 1.0;
Signals { ck In; se In; si In { ScanIn; } "a"[1..0] In; y Out; so Out { ScanOut; } }
SignalGroups { all = 'ck + se + si + a[1..0]'; data = 'all - ck - se - si'; po = '"y" + "so"'; }
ScanStructures { ScanChain c { ScanLength 2; ScanIn si; ScanOut so; } }
Procedures { load { C { se=1; } Shift { V { si=#; so=#; ck=P; } } } }
MacroDefs { go { V { se=0; data=##; } V { po=##; } V { po=\\r2 X; ck=1; } V { ck=0; } } }
Pattern p { Ann {* any } text *} C { all=\\r5 0; }
  first: Call load { si=01; }
  Macro go { data=1 /* a[1] */ 0; po=HH; }
  Loop 1 { Call load { so=HH; } }
}
`;
const ATALANTA = `* Primary inputs :
  f2 f1 a[0] a[1]
  si se ck
* Primary outputs:
  y f1
* Test patterns and fault free responses:
   1: 1101000 10
   2: x0x0000 0x
`;

describe('STIL', () => {
  it('runs procedures, macros, loops and repeats through an inverting chain', () => {
    expect(read(STIL, 'p.stil')).toEqual({
      lines: ['0001011'],
      replay: { compared: 4, mismatchCount: 0, mismatches: [] },
    });
  });

  it('names the pattern, pin and line of a wrong response', () => {
    const { replay } = read(STIL.replace('so=HH', 'so=HL'), 'p.stil');
    expect(replay!.mismatches).toMatchObject([
      { pattern: 0, pin: 'f1', stored: '1', simulated: '0', place: { line: 10 } },
    ]);
  });

  it.each([
    ['si=01', 'si=011', /:8:.*si is given 3 values, but its chain has 2 cells/],
    ['po=HH', 'po=HHH', /:9:.*po is given 3 values, but has 2 signals/],
    ['po=HH', 'po=HHHH', /:9:.*y is given 2 values, but go takes 1/],
    ['po=HH', 'po=HQ', /:9:.*'Q' is no waveform of so/],
    ['po=HH', 'pp=HH', /:9:.*pp is no signal or group/],
    ['y Out', 'z Out', /:2:.*top has no port z/],
    ['ScanLength 2', 'ScanLength 3', /:4:.*this chain has 2 cells/],
    ['Macro go', 'Macro gone', /:9:.*no macro gone/],
    ['\\r5 0', '\\r9999999999 0', /:7:.*limit/],
    ['Loop 1', 'Loop 99999999999', /:10:.*limit/],
    ['V { ck=0; }', 'Macro go;', /:6:.*limit/],
    ['Loop 1', 'MatchLoop 1', /:10:.*not supported/],
  ])('refuses %s changed to %s at its line', (from, to, message) => {
    expect(() => read(STIL.replace(from, to), 'p.stil')).toThrow(message);
  });
});

describe('Atalanta files', () => {
  it('takes columns by name', () => {
    expect(read(ATALANTA, 'p.test')).toEqual({
      lines: ['0001011', '0000X0X'],
      replay: { compared: 3, mismatchCount: 0, mismatches: [] },
    });
  });

  it.each([
    ['x0x0000', 'x0x000', /:8:1.*6 input values/],
    ['si se', 'si sen', /:3:6.*no input sen/],
    ['1101000', '1102000', /:7:1.*'2' is no pattern value/],
  ])('refuses %s changed to %s at its line', (from, to, message) => {
    expect(() => read(ATALANTA.replace(from, to), 'p.test')).toThrow(message);
  });
});

describe('written patterns', () => {
  it.each(['stil', 'test'] as const)('come back from .%s, with and without chains', async (format) => {
    for (let seed = 0; seed < 8; seed++) {
      const design = await loadFiles({ 'top.v': randomClockedDesign(new Random(seed), 10) });
      const setup = setUpTest(seed % 2 ? design.netlist : insertScan(design, 3).netlist);
      const patterns = { random: 40, seed };
      const onChain = new Set(
        setup.scan?.chains.flatMap(({ cells }) => cells.map(({ bit }) => bit + setup.pins.inputPorts.length)),
      );
      const isKept = (column: number) =>
        !setup.scan || column < setup.pins.inputPorts.length || onChain.has(column);
      const kept = (lines: string[]) =>
        lines.map((line) => [...line].filter((_, column) => isKept(column)).join(''));
      const { lines, replay } = read(writePatterns(format, setup, patterns), `p.${format}`, setup);
      expect(kept(lines)).toEqual(kept(writePatterns('txt', setup, patterns).trim().split('\n')));
      expect(replay!.compared).toBeGreaterThan(200);
      expect(replay!.mismatches).toEqual([]);
    }
  });

  it('keep both cycles of a two-pattern test', () => {
    const pairs = {
      launch: 'capture',
      first: packPatterns(['0001011'], 7),
      second: packPatterns(['0000101'], 7),
    } as const;
    for (const format of ['stil', 'test', 'txt'] as const) {
      const source = textSource(`p.${format}`, 'patterns', writePatterns(format, chain, pairs));
      expect(loadPairs(chain, source, testContext()).lines).toEqual(['00010110000101']);
    }
  });

  it('show shifting, the capture and the unload in VCD', () => {
    const vcd = writePatterns('vcd', chain, packPatterns(['0001011'], 7));
    const wave = (name: string) => {
      const code = new RegExp(`1 (\\S+) ${name} `).exec(vcd)![1];
      return vcd.split('\n#').flatMap((step) =>
        step
          .split('\n')
          .filter((line) => line.slice(1) === code)
          .map((line) => `${parseInt(step)}:${line[0]}`),
      );
    };
    expect(wave('si')).toEqual(['0:0', '100:1', '200:0']);
    expect(wave('se')).toEqual(['0:1', '200:0', '300:1']);
    expect(wave('y')).toEqual(['200:1', '300:x']);
    expect(wave('ck').filter((change) => change.endsWith('1'))).toEqual([
      '50:1',
      '150:1',
      '250:1',
      '350:1',
      '450:1',
    ]);
  });
});

describe('failure files', () => {
  const failures = (text: string) =>
    readFailures(textSource('f.txt', 'failures', text), chain.pins, 5, new Diagnostics());
  const expected = [
    { pattern: 3, column: 0 },
    { pattern: 4, column: 3 },
  ];

  it.each([
    '# part 7\n3 y\n4\tf2\n3 y\n',
    'Pattern,Pin\n"3","y"\n4;f2;\n',
    'VCD info: opened\n# FAIL pattern 3 pin y expected 1 got 0\nFAIL pattern 4 pin f2 expected 0 got x\nFAIL: 2 mismatches in 5 patterns\n',
  ])('reads %j', (text) => expect(failures(text)).toEqual(expected));

  it.each([
    ['3 y\n5 y', /:2:1.*no pattern 5/],
    ['3 f3', /no output or flop f3/],
    ['y 3', /expected a pattern number/],
  ])('refuses %j', (text, message) => expect(() => failures(text)).toThrow(message));
});

it('reads or refuses damaged files, and never crashes', () => {
  const random = new Random(5);
  const samples = [
    [STIL, 'p.stil'],
    [writePatterns('stil', chain, { random: 3, seed: 1 }), 'p.stil'],
    [ATALANTA, 'p.test'],
    ['3 y\n4 f2\n', 'f.txt'],
  ];
  let refused = 0;
  for (let turn = 0; turn < 2000; turn++) {
    const [sample, name] = samples[turn % samples.length];
    const words = sample.split(/(\W)/);
    for (let edits = random.integer(1, 3); edits > 0; edits--)
      words.splice(
        random.integer(0, words.length),
        random.integer(0, 4),
        random.pick([...words, ...'{};="\'#\\:%', '']),
      );
    try {
      if (name === 'f.txt')
        readFailures(textSource(name, 'failures', words.join('')), chain.pins, 5, new Diagnostics());
      else read(words.join(''), name);
    } catch (error) {
      expect(error, words.join('')).toBeInstanceOf(InputError);
      expect((error as InputError).diagnostics[0].place).toBeDefined();
      refused++;
    }
  }
  expect(refused).toBeGreaterThan(1000);
});

describe.skipIf(!hasCorpus)('the corpus', () => {
  async function replayOf(netlist: string, patterns: string, ...libraries: string[]) {
    const inputs = inputsOf(
      fileSource(netlist, 'netlist'),
      ...libraries.map((file) => fileSource(file, 'liberty')),
    );
    const setup = setUpTest((await loadDesign(inputs, new Diagnostics())).netlist);
    return loadPatterns(setup, fileSource(patterns, 'patterns'), testContext()).replay!;
  }

  it.each(['c432', 'c499', 'c880', 'c1355', 'c1908', 'c5315', 's9234tc'])(
    "replays Atalanta's %s",
    async (name) => {
      const { compared, mismatches } = await replayOf(
        corpusPath(`patterns/atalanta/${name}.bench`),
        corpusPath(`patterns/atalanta/${name}.test`),
      );
      expect(compared).toBeGreaterThan(400);
      expect(mismatches).toEqual([]);
    },
  );

  it.each([
    ...['s27', 's510', 's1238', 's5378'].map((name) => `patterns/stil/${name}`),
    ...['s208', 's953', 's1196', 's9234', 's15850', 's38417'].map((name) => `designs/fan_atpg/${name}`),
  ])('replays %s but for the scan output that it expects low at capture', async (folder) => {
    const [netlist, patterns] = [/\.v/, /\.stil/].map((kind) =>
      corpusPath(`${folder}/${readdirSync(corpusPath(folder)).find((name) => kind.test(name))}`),
    );
    const { compared, mismatches } = await replayOf(
      netlist,
      patterns,
      corpusPath('liberty/nangate45/nangate45_typ.lib.gz'),
      expectedPath('buf_x3.lib'),
    );
    expect(compared).toBeGreaterThan(20);
    expect(new Set(mismatches.map(({ pin, stored, simulated }) => pin + stored + simulated))).toEqual(
      new Set(['test_so01']),
    );
  });
});
