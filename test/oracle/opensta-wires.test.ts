import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { readText } from '../../main/formats/text';
import { TYPICAL, builtInLiberty } from '../../resources/library';
import { corpusPath, fileSource, findOnPath, hasCorpus } from '../support/environment';
import { Random } from '../support/random';
import { SPEF_HEADER, lineSpef, timeFiles } from '../support/resistive-nets';
import { scratchFolder } from '../support/running';

const sta = findOnPath('sta');
const STAGES = 60;

const corpusLibrary = (file: string) =>
  readText(fileSource(corpusPath(`liberty/${file}`), 'liberty')).text.replace(
    /^.*default_wire_load.*$/gm,
    '',
  );

const LIBRARIES = [
  {
    name: 'the built-in library',
    text: () => builtInLiberty(TYPICAL),
    cells: ['GB_BUF_X1', 'GB_BUF_X4', 'GB_INV_X2', 'GB_INV_X4'],
    output: () => 'Y',
  },
  {
    name: 'sky130',
    text: () => corpusLibrary('sky130/sky130hd_tt.lib.gz'),
    cells: ['buf_1', 'buf_4', 'inv_2', 'inv_8'].map((cell) => `sky130_fd_sc_hd__${cell}`),
    output: (cell: string) => (cell.includes('buf') ? 'X' : 'Y'),
    wireLoad: 'Huge',
  },
  {
    name: 'Nangate45',
    text: () => corpusLibrary('nangate45/nangate45_typ.lib.gz'),
    cells: ['BUF_X1', 'BUF_X4', 'INV_X2', 'INV_X8'],
    output: (cell: string) => (cell.includes('BUF') ? 'Z' : 'ZN'),
    wireLoad: '5K_hvratio_1_1',
  },
];
type Library = (typeof LIBRARIES)[number];

/** Stage k: port a<k>, gate d<k>, a wire, and the loads m<k> halfway and e<k> at its end. */
function stageFiles({ text, cells, output }: Library) {
  const random = new Random(7);
  const stages = Array.from({ length: STAGES }, (_, k) => ({ k, cell: random.pick(cells) }));
  const gates = stages.map(
    ({ k, cell }) => `input a${k}; wire w${k}; ${cell} d${k} (.A(a${k}), .${output(cell)}(w${k}));
      ${cells[0]} m${k} (.A(w${k})); ${cells[1]} e${k} (.A(w${k}));`,
  );
  const nets = stages.map(({ k, cell }) =>
    lineSpef(
      `w${k}`,
      `d${k}:${output(cell)}`,
      [`m${k}:A`, `e${k}:A`],
      0.3 * 30 ** random.next(),
      0.02 * 10 ** random.next(),
    ),
  );
  const slews = stages.map(
    ({ k }) => `set_input_transition ${random.pick([0.02, 0.05, 0.15])} [get_ports a${k}]`,
  );
  return {
    'cells.lib': text(),
    'top.v': `module top (${stages.map(({ k }) => `a${k}`)});\n${gates.join('\n')}\nendmodule\n`,
    'top.sdc': `create_clock -name c -period 10\nset_input_delay 0 -clock c [all_inputs]\n${slews.join('\n')}\n`,
    'top.spef': SPEF_HEADER + nets.join(''),
  };
}

const PROBES = Array.from({ length: STAGES }, (_, k) => k).flatMap((k) =>
  ['m', 'e'].flatMap((load) => [0, 1].map((edge) => ({ k, pin: `${load}${k}/A`, edge }))),
);

/** The gate's and the wire's delay to each probe, and whether OpenSTA's iteration gave a waveform. */
function openStaStages(files: Record<string, string>) {
  const script = [
    'read_liberty cells.lib; read_verilog top.v; link_design top; read_sdc top.sdc',
    files['top.spef'] ? 'read_spef top.spef' : '',
    'set_max_delay 100 -to [get_pins {m*/A e*/A}]',
    ...PROBES.map(
      ({ pin, edge }) =>
        `report_checks -${edge ? 'fall' : 'rise'}_to ${pin} -fields {slew input_pins} -digits 6`,
    ),
    'exit\n',
  ].join('\n');
  const cwd = scratchFolder({ ...files, 'run.tcl': script });
  const { stdout } = spawnSync(sta!, ['-no_splash', '-no_init', 'run.tcl'], {
    cwd,
    encoding: 'utf8',
    input: '',
    timeout: 60_000,
  });
  const lastTwoPins = /(\S+) +(\S+) +\S+ [v^] d\d+\/[XYZ].*\n *(\S+) +(\S+) +\S+ [v^] [me]\d+\/A/g;
  const stages = [...stdout.matchAll(lastTwoPins)].map(([, driverSlew, gate, loadSlew, wire]) => ({
    delayNs: Number(gate) + Number(wire),
    converged: driverSlew !== loadSlew,
  }));
  expect(stages, stdout.slice(0, 600)).toHaveLength(PROBES.length);
  return stages;
}

async function relativeErrors(library: Library, files: Record<string, string>) {
  const [ceff, lumped] = [await timeFiles(files, 'ceff'), await timeFiles(files, 'lumped')];
  return openStaStages(files).map(({ delayNs, converged }, probe) => {
    const { k, pin, edge } = PROBES[probe];
    const driver = `d${k}/${library.output(new RegExp(`(\\S+) d${k} `).exec(files['top.v'])![1])}`;
    const error = ({ gateNs, wireNs }: typeof ceff) =>
      (gateNs(driver, edge) + wireNs(pin, edge)) / delayNs - 1;
    return { ceff: error(ceff), lumped: error(lumped), converged };
  });
}

describe.skipIf(!sta || !hasCorpus).each(LIBRARIES)(
  "stage delays in $name against OpenSTA's default",
  (library) => {
    // The 2019 build fits a larger source resistance than later ones, which we follow: see docs/wire-delay.md.
    test('long wires, where the lumped model is over 20% off', async () => {
      const errors = (await relativeErrors(library, stageFiles(library))).filter(
        ({ converged }) => converged,
      );
      const resistive = errors
        .filter(({ lumped }) => Math.abs(lumped) > 0.2)
        .map(({ ceff }) => Math.abs(ceff));
      expect(resistive.length).toBeGreaterThan(5);
      expect(resistive.reduce((sum, error) => sum + error) / resistive.length).toBeLessThan(0.05);
      expect(Math.max(...errors.map(({ ceff }) => Math.abs(ceff)))).toBeLessThan(0.06);
    });

    if (!library.wireLoad) return;
    test('a wire-load model comes closer with its resistance', async () => {
      const files: Record<string, string> = stageFiles(library);
      delete files['top.spef'];
      // The 2019 build does not slow the edge behind a port, so the ports' nets get no wire.
      files['top.sdc'] += `set_wire_load_model -name ${library.wireLoad}\nset_load 0.001 [get_nets a*]\n`;
      const errors = await relativeErrors(library, files);
      const worst = (model: 'ceff' | 'lumped') => Math.max(...errors.map((error) => Math.abs(error[model])));
      expect(worst('ceff')).toBeLessThan(Math.min(0.05, worst('lumped')));
    });
  },
);
