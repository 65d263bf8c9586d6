import type { Source } from '../design/source';
import type { Job } from './job';
import type { OptionSpecs } from './options';

/** The broad questions under which studies are listed. */
export const FAMILIES = {
  test: 'Which tests prove a chip?',
  speed: 'How fast, and at how low a supply, does a chip run?',
  margin: 'Where does the margin go, and which technique wins it back?',
} as const;

/** A job that also runs with no input. Its flags, form, output, storage and reference entry derive from this. */
export interface Study<Specs extends OptionSpecs = OptionSpecs> extends Job<Specs> {
  family: keyof typeof FAMILIES;
  example: {
    /** Completes "the built-in example, ...". */
    description: string;
    sources(): Source[];
  };
}

export function defineStudy<const Specs extends OptionSpecs>(study: Study<Specs>): Study<Specs> {
  return study;
}
