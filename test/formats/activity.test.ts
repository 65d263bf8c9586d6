import { describe, expect, test } from 'vitest';
import { readActivity } from '../../main/analysis/power/recorded-activity';
import type { ActivityRecord, RecordedScope } from '../../main/design/activity';
import { InputError } from '../../main/design/diagnostics';
import { textSource } from '../../main/design/source';
import { Random } from '../support/random';

const read = (text: string, name = 'a.vcd') => readActivity(textSource(name, 'activity', text));

/** Each bit's probability and transitions, by its path. */
function bitsOf(record: ActivityRecord, scope: RecordedScope = record.root): Record<string, number[]> {
  const bits: Record<string, number[]> = {};
  for (const { name, range, firstBit } of scope.signals) {
    const [left, right] = range ?? [0, 0];
    for (let bit = 0; bit <= Math.abs(left - right); bit++) {
      const index = range ? `[${left + bit * Math.sign(right - left)}]` : '';
      bits[`${scope.path}/${name}${index}`] = [
        record.probability[firstBit + bit],
        record.transitions[firstBit + bit],
      ];
    }
  }
  return Object.assign(bits, ...[...scope.children.values()].map((child) => bitsOf(record, child)));
}

const VCD = `$date today $end
$timescale 10 ps $end
$scope module tb $end
$var wire 1 ! a $end
$var reg 3 # bus [0:2] $end
$var real 64 $ r $end
$scope module \\u.1 $end
$var wire 1 ! \\x[3] $end
$var wire 2 b1 mem[1] $end
$upscope $end
$upscope $end
$enddefinitions $end
#100
$dumpvars x! bx # r0.5 $ b0 b1 $end
0!
#110 1! b1 #
$comment 0! $end
#120 z! b110 # b10 b1
#130 0!
#140
`;

const SAIF = `// written for this test
(SAIFILE (SAIFVERSION "2.0") (DIRECTION "backward") (DESIGN ) (DIVIDER .) (TIMESCALE 100 ps) (DURATION 40)
(INSTANCE "bench" tb.dut
  (NET (Bus\\[0\\] (T0 10) (T1 20) (TX 10) (TC 3) (IG 7))
       (a\\.b (T1 10) (TC 1.0e1)))
  (INSTANCE u1 (PORT (Y (T0 40) (T1 0) (COND (A) (RISE) (IOPATH B (TC 1)) COND_DEFAULT (TC 2)))))))
`;

describe('VCD', () => {
  test('buses, aliases, escapes, X and Z give the counts worked by hand', () => {
    const record = read(VCD);
    expect(record.durationNs).toBeCloseTo(0.4, 12);
    expect(bitsOf(record)).toEqual({
      'tb/a': [1 / 3, 2],
      'tb/bus[0]': [2 / 3, 1.5],
      'tb/bus[1]': [2 / 3, 1.5],
      'tb/bus[2]': [1 / 3, 1.5],
      'tb/u.1/x[3]': [1 / 3, 2],
      'tb/u.1/mem[1][1]': [0.5, 1],
      'tb/u.1/mem[1][0]': [0, 0],
    });
  });

  test('time with dumping off does not count, nor do the steps into and out of it', () => {
    const record = read(
      '$timescale 1ns $end $var wire 1 ! a $end $enddefinitions $end #0 0! #1 $dumpoff x! $end #90 $dumpon 1! $end #92 0! #93',
    );
    expect([record.durationNs, bitsOf(record)]).toEqual([4, { '/a': [0.5, 1] }]);
  });

  test('random buses agree with a count on values written in full', () => {
    const random = new Random(5);
    const values = Array.from({ length: 300 }, () =>
      Array.from({ length: random.integer(1, 6) }, () => random.pick([...'0011xz'])).join(''),
    );
    const changes = values.map((value, time) => `#${time} b${value} !`).join('\n');
    const bits = bitsOf(
      read(`$timescale 1ns $end $var reg 6 ! v[5:0] $end $enddefinitions $end ${changes} #300`),
    );
    for (let bit = 0; bit < 6; bit++) {
      const levels = values.map((value) =>
        value.padStart(6, value[0] === '1' ? '0' : value[0])[5 - bit].replace('z', 'x'),
      );
      const count = (level: string) => levels.filter((each) => each === level).length;
      const steps = levels
        .slice(1)
        .map((level, at) => (level === levels[at] ? 0 : [level, levels[at]].includes('x') ? 0.5 : 1));
      expect(bits[`/v[${bit}]`]).toEqual([
        count('1') / (count('0') + count('1')),
        steps.reduce((a: number, b) => a + b, 0),
      ]);
    }
  });

  test.each([
    ['#130 0!', '#130 0?', /a.vcd:19:6: .*\[vcd\/unknown-code]/],
    ['#130', '#30', /a.vcd:19:1: .*time goes back/],
    ['b110 #', 'b1101 #', /a.vcd:18:.*width 3/],
    ['b110 #', 'b120 #', /a.vcd:18:.*not a value/],
    ['10 ps', '10 parsecs', /a.vcd:2:1: .*timescale/],
    ['$timescale 10 ps $end', '', /no \$timescale/],
    ['reg 3', 'reg 3000000', /a.vcd:5:1: .*limit/],
    ['wire 1 ! a', 'port 1 ! a', /extended VCD/],
    ['$scope module tb $end', '$scope module tb $end '.repeat(300), /limit of 200 levels/],
    ['#140', '#140 b1', /cut off/],
  ])('%s changed is refused at its place', (before, after, message) => {
    expect(() => read(VCD.replace(before, () => after))).toThrow(message);
  });
});

describe('SAIF', () => {
  test('paths, escapes, unknown time and toggles by state give the counts worked by hand', () => {
    const record = read(SAIF, 'unnamed');
    expect(record.durationNs).toBe(4);
    expect(bitsOf(record)).toEqual({
      'tb/dut/Bus[0]': [2 / 3, 3],
      'tb/dut/a.b': [0.25, 10],
      'tb/dut/u1/Y': [0, 3],
    });
  });

  test.each([
    ['(TC 3)', '(TC -3)', /a.saif:4:.*number/],
    ['backward', 'forward', /a.saif:2:.*forward SAIF/],
    ['(DURATION 40)', '', /no DURATION/],
    ['(TC 2)))))))', '(TC 2)))', /a.saif:6:.*\[saif\/cut-off]/],
    ['(INSTANCE u1', '(INSTANCE u1 '.repeat(300), /limit of 200 levels/],
  ])('%s changed is refused at its place', (before, after, message) => {
    expect(() => read(SAIF.replace(before, after), 'a.saif')).toThrow(message);
  });
});

test.each([
  ['a.vcd', VCD],
  ['a.saif', SAIF],
])('a damaged %s gives sound numbers or a located error', (name, text) => {
  const random = new Random(11);
  const pieces = text.split(/(\s+|[()])/);
  let accepted = 0;
  for (let round = 0; round < 3000; round++) {
    const damaged = [...pieces];
    for (let edit = random.integer(1, 3); edit > 0; edit--)
      damaged[random.integer(0, pieces.length - 1)] = random.pick([
        random.pick(pieces),
        '',
        '\\',
        '"',
        '1e999',
        'é',
      ]);
    let record: ActivityRecord;
    try {
      record = read(damaged.join(''), name);
    } catch (error) {
      expect(error).toBeInstanceOf(InputError);
      expect((error as InputError).diagnostics[0].place?.file).toBe(name);
      continue;
    }
    accepted++;
    expect(record.durationNs).toBeGreaterThan(0);
    expect(
      Object.values(bitsOf(record)).every(
        ([high, count]) => high >= 0 && high <= 1 && count >= 0 && count < Infinity,
      ),
    ).toBe(true);
  }
  expect(accepted).toBeGreaterThan(100);
});
