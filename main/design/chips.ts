// A simulated lot, as characterization makes it and a project stores it.

export interface SimulatedChip {
  /** From 0, within its lot. With the run's inputs, options and seed, it fixes every delay of the chip. */
  index: number;
  /** From 1. */
  wafer: number;
  /** Die steps from a die next to the wafer's centre. */
  x: number;
  y: number;
  /** At the lot's nominal supply. `null` when no clocked path limits it. */
  fmaxMHz: number | null;
  /** The lowest supply that meets the target frequency; `null` when even the highest swept one does not. */
  vminV: number | null;
  /** The chip still passes at the lowest swept supply, so `vminV` is only an upper bound. */
  vminIsBound: boolean;
  /** It meets the constraints, setup and hold, at the nominal supply. */
  passed: boolean;
  leakageNw: number;
  /** The endpoint that sets `fmaxMHz`. */
  limitingEndpoint: string | null;
  /** One for each of the lot's `suppliesV`. */
  sweep: {
    fmaxMHz: number | null;
    /** A hold check, or a delay limit that no clock scales, fails: the chip fails at every frequency. */
    failsAtAnyFrequency: boolean;
  }[];
}

export interface SimulatedLot {
  /** Ascending, and holding `nominalSupplyV`. */
  suppliesV: number[];
  nominalSupplyV: number;
  temperatureC: number;
  /** The clock that frequencies are quoted for, and the frequency that `vminV` and `passed` refer to. */
  clockName: string;
  targetMHz: number;
  signOffMHz: number | null;
  chips: SimulatedChip[];
}
