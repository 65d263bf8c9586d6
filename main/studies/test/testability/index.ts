import { loadDesign } from '../../../analysis/loading/load-design';
import { testViewOf } from '../../../analysis/scan/test-view';
import { FILLS } from '../../../analysis/test/generation/fill';
import { textSource } from '../../../design/source';
import { FULL_SCAN_OPTION } from '../../jobs/pattern-choice';
import { defineStudy } from '../../study';
import { analyzeTestability } from './analyze';
import { testabilityReport } from './report';

/** The smallest circuit of the ISCAS-85 set (Brglez and Fujiwara). */
const C17 = `INPUT(1)
INPUT(2)
INPUT(3)
INPUT(6)
INPUT(7)
OUTPUT(22)
OUTPUT(23)
10 = NAND(1, 3)
11 = NAND(3, 6)
16 = NAND(2, 11)
19 = NAND(11, 7)
22 = NAND(10, 16)
23 = NAND(16, 19)
`;

export default defineStudy({
  name: 'testability',
  family: 'test',
  question: 'Which lines are hard to test, and how does FAN find a test?',
  roles: ['netlist', 'liberty'],
  example: {
    description: 'the ISCAS-85 circuit c17',
    sources: () => [textSource('c17.bench', 'netlist', C17)],
  },
  options: {
    fault: {
      kind: 'text',
      help: 'the fault to trace: a net or pin, then :0 or :1 (default: the hardest with a test)',
    },
    faults: {
      kind: 'integer',
      default: 1000,
      min: 0,
      max: 1_000_000,
      help: 'how many of the hardest faults get a FAN search and a cube of their own',
    },
    backtracks: {
      kind: 'integer',
      default: 1000,
      min: 0,
      max: 1_000_000,
      help: 'backtracks after which FAN gives a fault up',
    },
    fill: {
      kind: 'choice',
      choices: FILLS,
      default: 'random',
      help: 'what goes in the bits that no fault needs',
    },
    ...FULL_SCAN_OPTION,
  },
  async run(inputs, options, context) {
    const { netlist } = await loadDesign(inputs, context.diagnostics);
    const view = testViewOf(netlist, options.fullScan);
    return testabilityReport(analyzeTestability(view.netlist, options, context), options.backtracks);
  },
});
