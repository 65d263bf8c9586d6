import { describe, expect, it } from 'vitest';
import { runTcl } from './run-tcl';

describe('Tcl', () => {
  it.each([
    ['list [expr 7/2] [expr 7/2.0] [expr 5*.2] [expr -7%3]', '3 3.5 1.0 2'],
    ['proc f {a {b 2} args} {list $a $b $args}; f {*}{1 3 4 5}', '1 3 {4 5}'],
    ['set a [list 1]; set b $a; lappend a 2; lappend b 3; list $a $b', '{1 2} {1 3}'],
    ['dict set a k 1; set b $a; dict set a k 2; dict set a j 3; list $a $b', '{k 2 j 3} {k 1}'],
    ['regsub -all {\\[(\\d+)\\]} {a[1] b[22]} {_\\1}', 'a_1 b_22'],
    ['list\u00a0a\u00a0b', 'a b'],
    ['set ::env(P) 3; proc f {} {set ::env(P)}; list [f] [info exists env(HOME)]', '3 0'],
  ])('%s', (script, result) => expect(runTcl(script).result).toBe(result));

  it('places a command inside braces, procedures, switches and other files', () => {
    const script =
      'proc f {body} {\n  uplevel $body\n}\nf {\n  switch a {\n    a {  puts here }\n  }\n}\nsource b.tcl';
    expect(runTcl(script, { 'b.tcl': '\n if 1 {puts [info script]}' }).notes).toEqual([
      't.tcl:6:10: note: here [tcl/puts]',
      'b.tcl:2:8: note: b.tcl [tcl/puts]',
    ]);
  });

  it('finds a file named from its own folder', () => {
    const files = {
      'sub/a.tcl': 'source [file join [file dirname [info script]] b.tcl]',
      'b.tcl': 'list found',
    };
    expect(runTcl('source sub/a.tcl', files).result).toBe('found');
  });

  it.each([
    ['set a 1\nif 1 {\n  set b "x\n}', 't.tcl:3:9: error: missing "'],
    ['set a 1\nproc f {} {\n', 't.tcl:2:11: error: missing close-brace'],
    ['\nset a [list 1', 't.tcl:2:7: error: missing close-bracket'],
    ['if {1 +\n  period} {}', 't.tcl:2:3: error: invalid bareword'],
    ['proc f {} {\n  list $nothing\n}\nf', `t.tcl:2:3: error: can't read "nothing"`],
    ['list $env(PERIOD)', 'put "set ::env(PERIOD) VALUE" before this line'],
    ['source gone.tcl', `couldn't read file "gone.tcl"`],
    ['\nbreak', 't.tcl:2:1: error: invoked "break" outside of a loop'],
  ])('reports %j', (script, message) => expect(runTcl(script).error).toContain(message));

  it.each([
    'exec true',
    'open out.txt w',
    'socket',
    'file delete a',
    'file mkdir a',
    'puts file3 a',
    'exit',
    'load a',
  ])('refuses %s even inside catch', (command) =>
    expect(runTcl(`\ncatch {${command}}`).error).toMatch(/^t\.tcl:2:8: error: .* \[tcl\/forbidden\]$/),
  );

  it.each(
    [
      'while 1 {}',
      'proc f {} {catch f; catch f}; f',
      'source t.tcl',
      'set s x; while 1 {append s $s}',
      'set l x; while 1 {set l [concat $l $l]}',
      'set l x; while 1 {set l [list $l $l]; string length $l}',
      'while 1 {set a([incr i]) [string toupper [string repeat x 30000000]]}',
      'set l [list]; for {set i 0} {$i < 60} {incr i} {set l [list $l $l]}; concat $l x',
      'proc f n {expr {$n * [f [expr {$n - 1}]]}}; f 1',
      'string repeat x 9999999999',
      'lrepeat 9999999999 x',
      'format %9999999999d 1',
      'expr 9**9**9',
      'regexp {((a{200}){200}){200}} a',
      `list ${'[list '.repeat(200_000)}`,
      `expr ${'('.repeat(200_000)}1`,
      `expr ${'-'.repeat(200_000)}1`,
    ].map((script) => [script.slice(0, 70), script]),
  )('ends %s at a limit even inside catch', (_, script) => {
    expect(runTcl(`\ncatch {${script}}`, { 't.tcl': '\nsource t.tcl' }).error).toMatch(
      /^t\.tcl:2:\d+: error: .*limit.* \[tcl\/limit\]$/,
    );
  });

  it('answers patterns that make backtracking explode', () => {
    const script =
      'set s [string repeat a 500]; list [regexp {^(a+)+b} $s] [string match *a*a*a*a*a*a*a*b $s]';
    expect(runTcl(script).result).toBe('0 0');
  });

  it('grows lists and dictionaries of 100,000 entries within its limits', () => {
    const script =
      'for {set i 0} {$i < 100000} {incr i} {lappend l $i; dict set d $i [llength $l]}; dict get $d 99999';
    expect(runTcl(script).result).toBe('100000');
  });
});
