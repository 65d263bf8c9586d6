// What a cell remembers: `ff` and `latch` groups, their banks, state tables and integrated clock gates.
import { combine, not, substitute, variable } from '../../design/expression';
import type { CellPin, Expression, Storage } from '../../design/library';
import { bitNames, ownerOf, type PinLayout } from './pin-layout';
import { storageOfStateTable } from './state-table';
import type { Group } from './syntax';

export function readStorage(cell: Group, layout: PinLayout): Storage[] {
  const groups = cell.groups.filter(({ type }) => /^(ff|latch)(_bank)?$/.test(type));
  const statesOf = (group: Group): string[][] =>
    [group.name, group.names[1] ?? `${group.name}_inverted`].map((name) => {
      if (!group.type.endsWith('_bank')) return [name];
      const bits = bitNames(group, name, 0, Number(group.names[2]) - 1);
      layout.members.set(name, bits);
      return bits;
    });
  return groups.flatMap((group) => {
    const [states, invertedStates] = statesOf(group);
    const isFlop = group.type.startsWith('ff');
    const [first, second] = [group.text('clear_preset_var1'), group.text('clear_preset_var2')];
    return states.map((state, position): Storage => ({
      kind: isFlop ? 'flop' : 'latch',
      state,
      invertedState: invertedStates[position],
      clock: layout.expression(group, isFlop ? 'clocked_on' : 'enable', position),
      data: layout.expression(group, isFlop ? 'next_state' : 'data_in', position),
      clear: layout.expression(group, 'clear', position),
      preset: layout.expression(group, 'preset', position),
      whenClearAndPreset: (first ?? second) ? [first ?? 'X', second ?? 'X'] : undefined,
    }));
  });
}

/** Turns state tables into storage, and gives functions to the pins that read them. */
export function applyStateTables(cell: Group, layout: PinLayout, pins: CellPin[], storage: Storage[]): void {
  const stateByName = new Map<string, Expression>();
  for (const table of cell.groupsOf('statetable')) {
    const element = storageOfStateTable(table);
    if (!element) return;
    storage.push(element);
    stateByName.set(table.names[1].trim(), variable(element.state));
  }
  layout.pins.forEach((declaration, index) => {
    const state = stateByName.get(ownerOf(declaration, 'internal_node').text('internal_node') ?? '');
    if (!state) return;
    pins[index].function ??= state;
    stateByName.set(declaration.name, state);
  });
  layout.pins.forEach((declaration, index) => {
    const stated = layout.expression(ownerOf(declaration, 'state_function'), 'state_function');
    if (stated) pins[index].function ??= substitute(stated, (name) => stateByName.get(name));
  });
}

/** A clock gate that says nothing else of its behaviour is built from its style, such as `latch_posedge`. */
export function applyClockGateStyle(style: string, pins: CellPin[], storage: Storage[]): void {
  const inRole = (role: CellPin['clockGateRole']): Expression[] =>
    pins.filter((pin) => pin.clockGateRole === role).map((pin) => variable(pin.name));
  const output = pins.find((pin) => pin.clockGateRole === 'output');
  const [[clock], enables, tests] = [inRole('clock'), inRole('enable'), inRole('test')];
  if (!output || output.function || !clock || enables.length === 0) return;

  const idlesLow = style.includes('posedge');
  const testFollowsLatch = style.includes('postcontrol');
  let passing = combine('or', testFollowsLatch ? enables : [...enables, ...tests]);
  if (/^(latch|ff)/.test(style)) {
    if (storage.length === 0) {
      storage.push({
        kind: style.startsWith('ff') ? 'flop' : 'latch',
        state: 'enable$state',
        invertedState: 'enable$inverted',
        clock: idlesLow ? not(clock) : clock,
        data: passing,
      });
    }
    passing = variable(storage[0].state);
  }
  if (testFollowsLatch) passing = combine('or', [passing, ...tests]);
  output.function = idlesLow ? combine('and', [clock, passing]) : combine('or', [clock, not(passing)]);
}
