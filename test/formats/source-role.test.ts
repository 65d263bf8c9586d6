import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { detectRole } from '../../main/formats/source-role';

it.each([
  ['TOP.V', '', 'netlist'],
  ['c17.bench', '', 'netlist'],
  ['cells.lib.gz', '', 'liberty'],
  ['board.xdc', '', 'sdc'],
  ['netlist.txt', '// made by hand\nmodule a (b);', 'netlist'],
  ['cells', '/* x */\nlibrary (x) {', 'liberty'],
  ['timing.tcl', 'set p 2\ncreate_clock -period $p clk', 'sdc'],
  ['vectors.txt', '01X1\r\n1100\r\n', 'patterns'],
  ['settings.tcl', 'set period 2', 'included'],
])('takes %s holding %j for %s, packed or not', (name, text, role) => {
  expect(detectRole({ name, bytes: Buffer.from(text) })).toBe(role);
  expect(detectRole({ name, bytes: gzipSync(text) })).toBe(role);
});
