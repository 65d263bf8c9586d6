import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { guardband, scratchFolder } from '../support/running';

const COUNTER =
  'INPUT(en)\nOUTPUT(y)\nq0 = DFF(d0)\nq1 = DFF(d1)\nd0 = XOR(q0, en)\nc = AND(q0, en)\nd1 = XOR(q1, c)\ny = AND(q0, q1)\n';

describe('from a netlist to a diagnosis', () => {
  it('inserts scan, writes STIL, grades it with a table, and names a suspect', () => {
    const cwd = scratchFolder({ 'count.bench': COUNTER });
    const json = (words: string) => JSON.parse(guardband([...words.split(' '), '--json'], cwd).stdout);
    expect(json('scan count.bench --chains 2 -o scan.v')).toMatchObject({
      inserted: true,
      flops: { total: 2, scanned: 2 },
    });
    expect(json('scan scan.v')).toMatchObject({ inserted: false, chains: [{ length: 1 }, { length: 1 }] });
    const { faults, patterns } = json('atpg scan.v -o tests.stil');
    expect(json('fsim scan.v --patterns tests.stil --table table.csv')).toMatchObject({
      faults: { detected: faults.total },
      patterns,
      storedResponses: { differing: 0 },
    });

    const row = readFileSync(path.join(cwd, 'table.csv'), 'utf8')
      .split('\r\n')
      .find((line) => line.includes(',y,0,'))!;
    const failing = [...row.split(',')[4]].flatMap((mark, pattern) => (mark === '1' ? `${pattern} y\n` : []));
    writeFileSync(path.join(cwd, 'part.fail'), failing.join(''));
    expect(json('diagnose scan.v --patterns tests.stil --failures part.fail').suspects[0]).toMatchObject({
      rank: 1,
      net: 'y',
      stuckAt: 0,
      score: 1,
    });
  });

  it('refuses to overwrite an input, and a table past its limit', () => {
    const cwd = scratchFolder({ 'count.bench': COUNTER });
    expect(guardband(['scan', 'count.bench', '-o', './count.bench'], cwd).stderr).toContain('is an input');
    expect(guardband('fsim count.bench --random 50000000 --table t.csv'.split(' '), cwd).stderr).toContain(
      'over the limit of 100,000,000',
    );
  });
});
