import type { ReactNode } from 'react';
import type { Diagnostic, Place } from '../../main/api';
import { goTo } from '../state/project';
import { baseName } from './wording';

function PlaceLink({ place }: { place: Place }): ReactNode {
  return (
    <button type="button" className="link" title={place.file} onClick={() => goTo(place)}>
      {baseName(place.file)}:{place.line}:{place.column}
    </button>
  );
}

export function DiagnosticList({ diagnostics }: { diagnostics: readonly Diagnostic[] }): ReactNode {
  return (
    <ul className="diagnostics">
      {diagnostics.map(({ severity, message, code, place, related = [] }, index) => (
        <li key={index}>
          <span className={`severity ${severity}`}>{severity}</span>
          <span>
            {place && <PlaceLink place={place} />} {message} <span className="quiet code">{code}</span>
            {related.map((other, at) => (
              <div key={at}>
                <PlaceLink place={other.place} /> {other.message}
              </div>
            ))}
          </span>
        </li>
      ))}
    </ul>
  );
}
