import type { Command } from 'commander';
import type { Report } from '../../design/report';
import { formatValue } from '../../formats/report/values';
import { readOptions } from '../../studies/options';
import { CHIP_LIST_OPTIONS, listChips, type ChipList, type ChipRow } from '../../studies/projects/chip-list';
import { addOptionFlags, type Flags } from '../flags';
import { printReport } from '../report-output';
import { addCommonFlags, inTerminal } from '../run';

function remarksOf({ fmaxBasis, vminBasis, failsAtAnyFrequency }: ChipRow): string {
  const remarks = [
    failsAtAnyFrequency && 'fails at any frequency',
    fmaxBasis === 'outside sweep' && 'supply outside the sweep',
    fmaxBasis === 'unconstrained' && 'no clocked path',
    vminBasis === 'at most' && 'Vmin is this or lower',
    vminBasis === 'not reached' && 'no swept supply passes',
  ];
  return remarks.filter(Boolean).join('; ');
}

function asReport({ chips, conditions }: ChipList): Report {
  const columns = [
    { name: 'Chip' },
    { name: 'Source' },
    { name: 'Wafer' },
    { name: 'X' },
    { name: 'Y' },
    { name: 'Fmax', unit: 'MHz', decimals: 1 },
    { name: 'Vmin', unit: 'V', decimals: 3 },
    { name: 'Verdict' },
    { name: 'Remarks' },
  ];
  const rows = chips.map((chip) => {
    const verdict = chip.passed === null ? formatValue(null) : chip.passed ? 'pass' : 'FAIL';
    return [
      chip.id,
      chip.source,
      chip.wafer,
      chip.x,
      chip.y,
      chip.fmaxMHz,
      chip.vminV,
      verdict,
      remarksOf(chip),
    ];
  });
  const answer =
    chips.length > 0
      ? `${chips.filter(({ passed }) => passed).length} of ${chips.length} chips pass.`
      : 'There are no chips; guardband characterize adds some.';
  const tables = [{ id: 'chips', title: 'Chips', columns, rows }];
  return { title: 'Chips', answer, figures: [], tables, plots: [], files: [], caveats: conditions };
}

export default function (command: Command): void {
  command.description("What are the Fmax, Vmin and verdict of each of a project's chips?");
  command.requiredOption('--project <file>', 'the project');
  addOptionFlags(command, CHIP_LIST_OPTIONS);
  addCommonFlags(command);
  command.action(async (flags: Flags & { project: string }) => {
    const list = await inTerminal(flags, ({ diagnostics }) => {
      const list = listChips(flags.project, readOptions(CHIP_LIST_OPTIONS, flags));
      for (const warning of list.warnings) diagnostics.warning('project/outside-sweep', warning);
      return list;
    });
    if (flags.json) process.stdout.write(`${JSON.stringify(list)}\n`);
    else printReport(asReport(list), false);
  });
}
