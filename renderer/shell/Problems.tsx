import { useState, type ReactNode } from 'react';
import { DiagnosticList } from '../controls/DiagnosticList';
import { counted } from '../controls/wording';
import { useStore } from '../state/store';

const SEVERITIES = ['error', 'warning', 'note'] as const;

/** Unfolds by itself while there are errors, or beside the editor. */
export function Problems(): ReactNode {
  const [problems, isChecking, view] = [useStore('problems'), useStore('isChecking'), useStore('view')];
  const [isWanted, setWanted] = useState<boolean>();
  const groups = SEVERITIES.map((severity) => problems.filter((problem) => problem.severity === severity));
  const tally = groups.flatMap((group, index) =>
    group.length > 0 ? counted(group.length, SEVERITIES[index]) : [],
  );
  const isOpen = isWanted ?? (groups[0].length > 0 || view.kind === 'source');
  return (
    <section className="problems" aria-label="Problems">
      <button type="button" className="fold" aria-expanded={isOpen} onClick={() => setWanted(!isOpen)}>
        <b>Problems</b> <span className="quiet">{isChecking ? 'checking…' : tally.join(', ') || 'none'}</span>
      </button>
      {isOpen && (
        <div className="listed">
          <DiagnosticList diagnostics={groups.flat()} />
          {problems.length === 0 && (
            <p className="quiet">The netlist, libraries and constraints are checked as you type.</p>
          )}
        </div>
      )}
    </section>
  );
}
