// Cells with constant delays, so that slacks can be worked out by hand.
const table = (name: string, valueNs: number) => `${name} (scalar) { values ("${valueNs}"); }`;
const delays = (delayNs: number) =>
  ['cell_rise', 'cell_fall'].map((name) => table(name, delayNs)).join(' ') +
  ['rise_transition', 'fall_transition'].map((name) => table(name, 0)).join(' ');
const arc = (from: string, delayNs: number, more = '') =>
  `timing () { related_pin : "${from}"; ${more} ${delays(delayNs)} }`;
const check = (clock: string, type: string, marginNs: number) =>
  `timing () { related_pin : "${clock}"; timing_type : ${type}; ${table('rise_constraint', marginNs)} ${table('fall_constraint', marginNs)} }`;
const input = (name: string, more = '') => `pin (${name}) { direction : input; capacitance : 0; ${more} }`;
const output = (name: string, logic: string, arcs: string) =>
  `pin (${name}) { direction : output; function : "${logic}"; ${arcs} }`;

const gate = (name: string, inputs: string[], logic: string, delayNs: number) =>
  `cell (${name}) { cell_leakage_power : 1; ${inputs.map((pin) => input(pin)).join(' ')} ${output('Y', logic, inputs.map((pin) => arc(pin, delayNs)).join(' '))} }`;

const flop = (
  name: string,
  edge: 'rising' | 'falling',
  clockToQNs: number,
  setupNs: number,
  holdNs: number,
) => `cell (${name}) {
  ff (S, SN) { clocked_on : "${edge === 'rising' ? 'C' : '!C'}"; next_state : "D"; }
  ${input('C', 'clock : true; min_pulse_width_high : 2; min_pulse_width_low : 3;')}
  ${input('D', check('C', `setup_${edge}`, setupNs) + check('C', `hold_${edge}`, holdNs))}
  ${output('Q', 'S', arc('C', clockToQNs, `timing_type : ${edge}_edge;`))} }`;

const latch = (name: string, opens: 'rising' | 'falling', closes: string) => `cell (${name}) {
  latch (S, SN) { enable : "${opens === 'rising' ? 'C' : '!C'}"; data_in : "D"; }
  ${input('C', 'clock : true;')} ${input('D', check('C', `setup_${closes}`, 0.5) + check('C', `hold_${closes}`, 0))}
  ${output('Q', 'S', arc('C', 1, `timing_type : ${opens}_edge;`) + arc('D', 1))} }`;

/**
 * Gates take 1 ns, and SLOW takes 4. FF and FFN: 1 ns to Q, 0.5 setup, 0.25 hold. IDEAL and IDEALN: all zero.
 * OPEN1 and OPEN0 are latches, open at that clock level: 1 ns to Q, 0.5 setup.
 */
export const FIXED_DELAY_LIBRARY = `library (fixed) {
  time_unit : "1ns"; capacitive_load_unit (1, pf); leakage_power_unit : "1nW"; nom_voltage : 1; nom_temperature : 25;
  ${gate('BUF', ['A'], 'A', 1)} ${gate('SLOW', ['A'], 'A', 4)} ${gate('INV', ['A'], '!A', 1)}
  ${gate('AND', ['A', 'B'], 'A & B', 1)} ${gate('OR', ['A', 'B'], 'A | B', 1)}
  ${gate('MUX', ['A', 'B', 'S'], '(A & !S) | (B & S)', 1)}
  ${flop('FF', 'rising', 1, 0.5, 0.25)} ${flop('FFN', 'falling', 1, 0.5, 0.25)}
  ${flop('IDEAL', 'rising', 0, 0, 0)} ${flop('IDEALN', 'falling', 0, 0, 0)}
  ${latch('OPEN1', 'rising', 'falling')} ${latch('OPEN0', 'falling', 'rising')}
}`;

/** `body` is a list of instances with pins by position: inputs (clock first), then the output. */
export function fixedDelayFiles(body: string, sdc?: string): Record<string, string> {
  const netlist = `module top (clk, clk2, a, b, y); input clk, clk2, a, b; output y;\n${body}\nendmodule`;
  return {
    'top.v': netlist,
    'fixed.lib': FIXED_DELAY_LIBRARY,
    ...(sdc === undefined ? {} : { 'top.sdc': sdc }),
  };
}
