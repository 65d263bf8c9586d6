import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { runTcl } from '../formats/tcl/run-tcl';
import { findOnPath } from '../support/environment';
import { Random } from '../support/random';
import { scratchFolder } from '../support/running';

const tclsh = findOnPath('tclsh', 'tclsh8.6');

const DRIVER = `
while {[gets stdin line] >= 0} {
  set child [interp create]
  set script [encoding convertfrom utf-8 [binary decode hex $line]]
  if {[catch {$child eval $script} result]} {set result ERROR}
  puts =[binary encode hex [encoding convertto utf-8 $result]]
  interp delete $child
}`;

function expectSameAsTclsh(scripts: string[]) {
  const input = scripts.map((script) => `${Buffer.from(script).toString('hex')}\n`).join('');
  const driver = path.join(scratchFolder({ 'driver.tcl': DRIVER }), 'driver.tcl');
  const answers = spawnSync(tclsh!, [driver], { input, encoding: 'utf8' }).stdout.trim().split('\n');
  expect(answers).toHaveLength(scripts.length);
  const differences = scripts
    .map((script, at) => ({
      script,
      tclsh: Buffer.from(answers[at].slice(1), 'hex').toString(),
      ours: runTcl(script).result ?? 'ERROR',
    }))
    .filter((row) => row.tclsh !== row.ours);
  expect(differences).toEqual([]);
}

function randomExpression(random: Random, depth: number): string {
  // Only plain spellings: tclsh's compiler lets `(1e3)` through as typed, though it prints `1e3` as 1000.0.
  if (depth === 0)
    return random.pick(['0', '1', '2', '7', '13', '0.1', '2.5', '1000.0', '3.0', '0.004', '16']);
  const inner = () => randomExpression(random, random.integer(0, depth - 1));
  if (random.chance(0.15))
    return `${random.pick(['-', '!', '', 'int', 'round', 'double', 'abs', 'floor'])}(${inner()})`;
  if (random.chance(0.1)) return `${inner()} ? ${inner()} : ${inner()}`;
  return `${inner()} ${random.pick('+ - * / + - * / % < >= == != && || & |'.split(' '))} ${inner()}`;
}

describe.skipIf(!tclsh)('against tclsh', () => {
  it('gives the same result, or also fails, for each sample script', () => {
    const lines = readFileSync(path.join(import.meta.dirname, 'tcl-scripts.txt'), 'utf8')
      .trim()
      .split('\n');
    expectSameAsTclsh([
      ...lines,
      'list a \\\n  b {c \\\n  d} "e \\\n  f"',
      '# a \\\nerror b\nlist c',
      'list [list a\nlist b]',
    ]);
  });

  it('evaluates and prints random expressions alike', () => {
    const random = new Random(1);
    expectSameAsTclsh(Array.from({ length: 400 }, () => `expr {${randomExpression(random, 4)}}`));
  });

  it('formats random numbers alike', () => {
    const random = new Random(2);
    const scripts = Array.from({ length: 200 }, () => {
      const value = (random.integer(-4000, 4000) / 16) * 10 ** random.integer(-7, 7);
      return `format %${random.pick(['', '+', '-', '0'])}9.${random.integer(0, 6)}${random.pick([...'feg'])} ${value}`;
    });
    expectSameAsTclsh(scripts);
  });

  it('parses random words and lists alike', () => {
    const random = new Random(3);
    const noise = () =>
      Array.from({ length: random.integer(1, 7) }, () => random.pick([...'aa  {}"\\$[];#\n'])).join('');
    const literal = (text: string) =>
      [...text].map((mark) => `\\x${mark.charCodeAt(0).toString(16).padStart(2, '0')}`).join('');
    const scripts = Array.from({ length: 250 }, () => [
      `set a 1; proc a args {llength $args}; join [list ${noise()}] |`,
      `join ${literal(noise())} |`,
      `lindex [string range " [list ${literal(noise())}]" 1 end] 0`,
    ]);
    expectSameAsTclsh(scripts.flat());
  });
});
