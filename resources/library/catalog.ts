// Which cells the built-in library has. Names are `GB_<family>_X<drive>`; the prefix keeps them apart from a user's cells.
import {
  compoundGate,
  fullAdder,
  GATE_KINDS,
  halfAdder,
  inverterChain,
  multiplexer,
  simpleGate,
  tieCell,
  tristateBuffer,
} from './gates';
import { clockGate, flop, latch } from './registers';
import { innerSize, type Schematic } from './schematic';

export const MAX_GATE_INPUTS = 1024;

interface Family {
  drives: number[];
  draw(drive: number): Schematic;
}

const USUAL_DRIVES = [1, 2, 4];
const usual = (draw: Family['draw']): Family => ({ drives: USUAL_DRIVES, draw });

const COMPOUND_GATES = [
  'AOI21',
  'AOI22',
  'AOI211',
  'AOI221',
  'AOI222',
  'OAI21',
  'OAI22',
  'OAI211',
  'OAI221',
  'AO21',
  'AO22',
  'OA21',
  'OA22',
];

const FAMILIES = new Map<string, Family>(
  Object.entries({
    INV: { drives: [1, 2, 4, 8, 16], draw: (drive) => inverterChain([drive]) },
    BUF: { drives: [1, 2, 4, 8, 16], draw: (drive) => inverterChain([innerSize(drive), drive]) },
    CLKBUF: { drives: [2, 4, 8, 16], draw: (drive) => inverterChain([drive / 2, drive]) },
    DLY: { drives: [1], draw: (drive) => inverterChain([0.25, 0.75, 0.25, drive]) },
    MUX2: usual(multiplexer),
    HA: usual(halfAdder),
    FA: usual(fullAdder),
    TBUF: usual(tristateBuffer),
    TIEHI: { drives: [1], draw: () => tieCell(1) },
    TIELO: { drives: [1], draw: () => tieCell(0) },
    DFF: usual(flop),
    DFFN: usual((drive) => flop(drive, { activeLow: true })),
    DFFR: usual((drive) => flop(drive, { reset: true })),
    DFFS: usual((drive) => flop(drive, { set: true })),
    DFFRS: usual((drive) => flop(drive, { reset: true, set: true })),
    SDFF: usual((drive) => flop(drive, { scan: true })),
    SDFFR: usual((drive) => flop(drive, { scan: true, reset: true })),
    LATCH: usual(latch),
    LATCHN: usual((drive) => latch(drive, { activeLow: true })),
    LATCHRS: usual((drive) => latch(drive, { reset: true, set: true })),
    CLKGATE: { drives: [1, 2, 4, 8], draw: clockGate },
  } satisfies Record<string, Family>),
);

function familyOf(name: string): Family | undefined {
  if (COMPOUND_GATES.includes(name)) {
    const groupSizes = [...name.replace(/\D/g, '')].map(Number);
    return usual((drive) =>
      compoundGate(name.startsWith('A') ? 'AO' : 'OA', groupSizes, name.includes('I'), drive),
    );
  }
  const [, letters, digits] = /^([A-Z]+)([1-9]\d*)$/.exec(name) ?? [];
  const kind = GATE_KINDS.find((known) => known === letters);
  const width = Number(digits);
  if (kind && width >= 2 && width <= MAX_GATE_INPUTS) return usual((drive) => simpleGate(kind, width, drive));
  return FAMILIES.get(name);
}

export function builtInCellName(family: string, drive = 1): string {
  return `GB_${family}_X${drive}`;
}

/** The listed cells. Wider AND, NAND, OR, NOR, XOR and XNOR gates exist too, and are made when named. */
export function builtInCellNames(): string[] {
  const simple = GATE_KINDS.flatMap((kind) =>
    (kind.startsWith('X') ? [2, 3] : [2, 3, 4]).map((width) => kind + width),
  );
  return [...simple, ...COMPOUND_GATES, ...FAMILIES.keys()].flatMap((family) =>
    (FAMILIES.get(family)?.drives ?? USUAL_DRIVES).map((drive) => builtInCellName(family, drive)),
  );
}

export function schematicOf(cellName: string): (Schematic & { drive: number }) | undefined {
  const [, name = '', digits] = /^GB_(\w+)_X([1-9]\d*)$/.exec(cellName) ?? [];
  const family = familyOf(name);
  const drive = Number(digits);
  return family?.drives.includes(drive) ? { ...family.draw(drive), drive } : undefined;
}
