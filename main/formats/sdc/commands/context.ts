// Commands that change how later ones are read.
import { checked } from '../../tcl/commands/signature';
import { quoted } from '../../tcl/errors';
import type { CommandTable } from '../../tcl/interpreter';
import { textOf, type Value } from '../../tcl/values';
import { Arguments, badValue, type Syntax } from '../arguments';
import { DesignObject, OpenQuery } from '../objects';
import type { Session } from '../session';
import { parseUnit } from '../units';

const UNIT_OPTIONS = { '-time': 'ns', '-capacitance': 'pF', '-resistance': 'kohm' } as const;
const UNITS_SYNTAX: Syntax = Object.fromEntries(
  [...Object.keys(UNIT_OPTIONS), '-voltage', '-current', '-power', '-distance', '-altitude', '-digits'].map(
    (key) => [key, 'text'],
  ),
);

function setUnits(words: Value[], session: Session): Value {
  const args = new Arguments('set_units', UNITS_SYNTAX, words, session);
  if (args.unsupported) throw args.misuse(args.unsupported);
  for (const [key, unit] of Object.entries(UNIT_OPTIONS)) {
    const text = args.text(key);
    if (text === undefined) continue;
    const scale = parseUnit(text, unit);
    if (scale === undefined)
      throw badValue(`set_units: ${quoted(text)} is no unit for ${key}; write one like ${unit}`);
    if (!session.isXdc) session.sdcUnits[unit] = scale;
    else if (scale !== 1)
      session.warn('sdc/xdc-units', `set_units ${key} is not applied: XDC is always in ${unit}`);
  }
  return '';
}

function currentDesign([name]: Value[], session: Session): Value {
  const top = session.search?.netlist.top;
  if (top === undefined) return new OpenQuery({ query: 'current_design', words: [] }, 'unmatched');
  if (name !== undefined && textOf(name) !== top) {
    session.warn('sdc/other-design', `these constraints are for ${textOf(name)}, but are applied to ${top}`);
  }
  return new DesignObject('design', top);
}

function currentInstance(words: Value[], session: Session): Value {
  const target = words.find((word) => word !== '-quiet');
  const path = textOf(target ?? '');
  if (
    path === '' ||
    target instanceof OpenQuery ||
    (target instanceof DesignObject && target.kind === 'design')
  ) {
    session.base = '';
  } else if (/^\.\.(\/\.\.)*$/.test(path)) {
    const levels = session.base.split('/').slice(0, -1 - path.split('/').length);
    session.base = levels.map((level) => `${level}/`).join('');
  } else if (path !== '.') {
    const { objects } = session.find(target ?? '', ['cell'], { quiet: true });
    if (objects.length !== 1 || (session.search && objects[0].scope === undefined)) {
      session.warn('sdc/no-match', `current_instance: ${quoted(path)} is not one hierarchical cell`);
    }
    // Names below a missing instance must not match their namesakes higher up.
    session.base = `${objects.length === 1 ? objects[0].text : session.base + path}/`;
  }
  return session.base.slice(0, -1);
}

export function contextCommands(session: Session): CommandTable {
  return checked({
    'set_units ?-option unit ...?': (words) => setUnits(words, session),
    'set_cmd_units ?-option unit ...?': (words) => setUnits(words, session),
    'current_design ?design?': (words) => currentDesign(words, session),
    'current_instance ?-quiet? ?instance?': (words) => currentInstance(words, session),
    'set_hierarchy_separator separator': ([separator]) => {
      if (!/^[/@^#.|]$/.test(textOf(separator)))
        throw badValue('the hierarchy separator must be one of / @ ^ # . |');
      return (session.separator = textOf(separator));
    },
    'read_sdc ?-option ...? fileName': (words, tcl) => tcl.invoke('source', words.slice(-1)),
    'read_xdc ?-option ...? fileName': (words, tcl) => tcl.invoke('source', words.slice(-1)),
  });
}
