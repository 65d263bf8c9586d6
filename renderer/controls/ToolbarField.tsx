import type { ReactNode } from 'react';

interface Props {
  label: string;
  unit: string;
  value: string;
  placeholder?: string;
  onCommit: (value: string) => void;
}

/** A toolbar field that takes effect on Enter or on leaving it. */
export function ToolbarField({ label, unit, value, placeholder, onCommit }: Props): ReactNode {
  return (
    <label>
      {label}
      <input
        className="short"
        defaultValue={value}
        placeholder={placeholder}
        onBlur={({ currentTarget }) => onCommit(currentTarget.value.trim())}
        onKeyDown={({ key, currentTarget }) => key === 'Enter' && onCommit(currentTarget.value.trim())}
      />
      <span className="quiet">{unit}</span>
    </label>
  );
}
