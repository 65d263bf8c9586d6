// One timing path, spelled out. Types, not interfaces, so that a path is JSON as it stands.

export type PathPoint = {
  pin: string;
  /** The cell's name, or a port's direction. */
  cell: string;
  edge: 'rise' | 'fall';
  delayNs: number;
  timeNs: number;
  slewNs: number;
  net: string | null;
  /** On driving pins only. */
  loadPf: number | null;
  fanout: number | null;
};

export type PathClock = {
  name: string;
  edge: 'rise' | 'fall';
  timeNs: number;
  latencyNs: number;
  propagated: boolean;
};

/** Each term of the required time carries the sign with which it is added. */
export type TimingPath = {
  /** Such as `setup`, `removal`, `clock gating hold` or `max delay`. */
  check: string;
  type: 'max' | 'min';
  startpoint: string;
  endpoint: string;
  launch: PathClock | null;
  capture: PathClock | null;
  capturePin: string | null;
  /** Of `set_max_delay` or `set_min_delay`. */
  limitNs: number | null;
  inputDelayNs: number | null;
  /** For a path that leaves an open latch: how long after the opening edge. */
  borrowedAtStartNs: number | null;
  points: PathPoint[];
  arrivalNs: number;
  uncertaintyNs: number;
  creditNs: number;
  /** The library's check, the output delay, or the time that a latch borrows. */
  marginNs: number;
  requiredNs: number;
  slackNs: number;
};
