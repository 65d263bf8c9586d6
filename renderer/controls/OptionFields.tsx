// A form from option specs. The main process checks the values, exactly as it does flags.
import type { ReactNode } from 'react';
import type { OptionSpec, OptionSpecs } from '../../main/api';
import type { FormValues } from '../state/store';
import { titleOf } from './wording';

/** Empty fields are left out, and so take their defaults. */
export function givenOptions(specs: OptionSpecs, values: FormValues): Record<string, unknown> {
  const given = Object.entries(specs).flatMap(([name, { kind }]): [string, unknown][] => {
    const value = values[name];
    if (typeof value !== 'string') return [[name, value]];
    const lines = value
      .split('\n')
      .map((line) => line.trim())
      .filter(Boolean);
    return lines.length === 0 ? [] : [[name, kind === 'texts' ? lines : lines[0]]];
  });
  return Object.fromEntries(given);
}

interface FieldProps {
  id: string;
  spec: OptionSpec;
  value: FormValues[string];
  onChange: (value: string | boolean) => void;
}

function Field({ id, spec, value, onChange }: FieldProps): ReactNode {
  const named = { id, 'aria-describedby': `${id}-help` };
  if (spec.kind === 'flag') {
    return (
      <input
        {...named}
        type="checkbox"
        checked={value === true}
        onChange={({ target }) => onChange(target.checked)}
      />
    );
  }
  const fallback = 'default' in spec ? String(spec.default) : '';
  const typed = { ...named, onChange: ({ target }: { target: { value: string } }) => onChange(target.value) };
  if (spec.kind === 'choice') {
    return (
      <select {...typed} value={String(value ?? fallback)}>
        {fallback === '' && <option value="">default</option>}
        {spec.choices.map((choice) => (
          <option key={choice}>{choice}</option>
        ))}
      </select>
    );
  }
  if (spec.kind === 'texts')
    return <textarea {...typed} rows={2} placeholder="one on each line" value={String(value ?? '')} />;
  const placeholder = fallback || (spec.kind === 'numbers' ? 'a, b, c' : '');
  return <input {...typed} autoComplete="off" placeholder={placeholder} value={String(value ?? fallback)} />;
}

interface Props {
  specs: OptionSpecs;
  values: FormValues;
  onChange: (values: FormValues) => void;
}

export function OptionFields({ specs, values, onChange }: Props): ReactNode {
  return (
    <div className="fields">
      {Object.entries(specs).map(([name, spec]) => (
        <div key={name}>
          <label htmlFor={`option-${name}`}>{titleOf(name)}</label>
          <Field
            id={`option-${name}`}
            spec={spec}
            value={values[name]}
            onChange={(value) => onChange({ ...values, [name]: value })}
          />
          <span className="quiet">{'unit' in spec && spec.unit}</span>
          <span className="quiet" id={`option-${name}-help`}>
            {spec.help}
          </span>
        </div>
      ))}
    </div>
  );
}
