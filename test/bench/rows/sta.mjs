import { spawnSync } from 'node:child_process';
import { guardband } from '../harness.mjs';

const TOLERANCE_NS = 0.001;

/** @type {import('../harness.mjs').Row} */
export default {
  name: 'sta',
  job: 'Static timing of aes_nangate45',
  target: 1,
  peer: {
    name: 'OpenSTA',
    programs: ['sta'],
    version: (sta) => String(spawnSync(sta, ['-version']).stdout).trim(),
  },
  prepare(sta, workspace) {
    const verilog = workspace.corpus('designs/openroad/aes_nangate45.v.gz');
    const design = workspace.write('aes.v', verilog);
    const constraints = workspace.write('aes.sdc', workspace.corpus('../expected/timing/aes_nangate45.sdc'));
    // Older releases of OpenSTA would apply the library's default wire load.
    const liberty = workspace
      .corpus('liberty/nangate45/nangate45_typ.lib.gz')
      .replace(/^.*default_wire_load.*$/gm, '');
    const library = workspace.write('nangate45.lib', liberty);
    const script = [
      'set_delay_calculator lumped_cap',
      `read_liberty ${library}`,
      `read_verilog ${design}`,
      `link_design ${/^module\s+(\w+)/m.exec(verilog)[1]}`,
      `read_sdc ${constraints}`,
      'puts "worst setup slack [sta::worst_slack -max]"',
      'puts "worst hold slack [sta::worst_slack -min]"',
      'exit',
    ];
    return {
      ours: guardband('sta', design, '--lib', library, '--sdc', constraints, '--json'),
      theirs: [sta, '-no_splash', '-no_init', workspace.write('aes.tcl', `${script.join('\n')}\n`)],
      check(json, log) {
        const slacks = ['setup', 'hold'].map((kind) => ({
          kind,
          oursNs: JSON.parse(json)[kind].worstSlackNs,
          theirsNs: Number(new RegExp(`worst ${kind} slack (\\S+)`).exec(log)?.[1]),
        }));
        return {
          agrees: slacks.every(({ oursNs, theirsNs }) => Math.abs(oursNs - theirsNs) <= TOLERANCE_NS),
          detail: slacks
            .map(
              ({ kind, oursNs, theirsNs }) =>
                `worst ${kind} slack ${oursNs?.toFixed(4)} ns against ${theirsNs.toFixed(4)}`,
            )
            .join('; '),
        };
      },
    };
  },
};
