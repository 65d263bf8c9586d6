// Everything that a run's inputs, options and seed fix about its chips: the delay law, the sign-off and each die.
import type { Placement } from '../../design/annotations';
import { inputError } from '../../design/diagnostics';
import type { Corner } from '../../design/library';
import type { RunContext } from '../../design/run-context';
import { namedCornerSpeed } from '../loading/corners';
import { timerFor, type TimedDesign } from '../loading/load-timing';
import { frequencyMHz, type Timer } from '../timing/timer';
import { ChipTimer, type ChipKey } from './chip-timer';
import {
  delayFactor,
  operatingPoint,
  type Conditions,
  type DelayLaw,
  type OperatingPoint,
} from './delay-law';
import { equivalentDerate } from './equivalent-derate';
import { fitDelayLaw, type CornerModel, type LawParameter, type LawSample } from './law-fit';
import { placeChips, type DieSite } from './wafers';

/** Sigmas and shares are in percent. What is absent comes from the libraries, or else from the defaults below. */
export interface LotSettings {
  chips: number;
  diesPerWafer: number;
  sigmaDie: number;
  sigmaSpatial: number;
  sigmaRandom: number;
  waferShare: number;
  correlationLength: number;
  signOffSigma: number;
  nominalVdd?: number;
  vt?: number;
  alpha?: number;
  temperatureCoefficient?: number;
  temperature?: number;
  signOffVdd?: number;
  signOffTemperature?: number;
}

export interface SignOff extends Conditions {
  periodScale: number;
  /** The library corner that it is, or else `sigma` slow on the model. */
  corner?: Corner;
  sigma: number;
}

export const DEFAULT_LAW = { thresholdShare: 0.3, alpha: 1.3, temperaturePercentPerC: 0.1 };
export const DEFAULT_SIGN_OFF = { supplyShare: 0.9, temperatureC: 125 };
/** Liberty does not say how far off a corner's process is, so that is fitted too, starting from this. */
const USUAL_CORNER_DEVIATION = 0.12;
const UNSTATED_CONDITIONS: Conditions = { supplyV: 1, temperatureC: 25 };

export class LotModel {
  readonly timer: Timer;
  readonly chipTimer: ChipTimer;
  readonly law: CornerModel;
  /** The parameters of `law` that come from the corners, and what they were fitted to. */
  readonly fitted: LawParameter[];
  readonly cornerSamples: (LawSample & { corner: Corner; periodScale: number })[];
  readonly signOff: SignOff;
  /** Where Fmax is quoted. */
  readonly conditions: Conditions;
  readonly sites: DieSite[];
  /** The period scale of the library's own delays. */
  readonly nominalScale: number;

  constructor(
    readonly timed: TimedDesign,
    readonly settings: LotSettings,
    readonly placement: Placement | undefined,
    { seed, threads, diagnostics }: RunContext,
  ) {
    const { nominal, netlist } = timed.design;
    this.timer = timerFor(timed, nominal, { diagnostics, threads });
    const { scale, races } = this.timer.shortestPeriod();
    if (scale === null) {
      const cause = races
        ? 'data runs round a loop of latches that are open together, at any period'
        : this.timer.clocks.length === 0
          ? 'the constraints define no clock'
          : 'no clocked path takes any time; sta lists what is unconstrained';
      throw inputError('chips/no-fmax', `${netlist.top} has no Fmax to characterize: ${cause}`);
    }
    this.nominalScale = scale;
    this.chipTimer = new ChipTimer(this.timer, {
      seed,
      placement,
      spatialSigma: settings.sigmaSpatial / 100,
      randomSigma: settings.sigmaRandom / 100,
      correlationLength: settings.correlationLength / 100,
    });
    this.sites = placeChips(this.timer.core, { ...settings, smoothShare: settings.waferShare / 100, seed });

    const start = this.statedLaw(nominal);
    this.cornerSamples = timed.design.corners
      .filter((corner) => corner !== nominal)
      .flatMap((corner) => this.sampleOf(corner, start.nominal));
    const varies = (quantity: keyof Conditions): boolean =>
      this.cornerSamples.some((sample) => sample[quantity] !== start.nominal[quantity]);
    const isFree: Record<LawParameter, boolean> = {
      thresholdV: settings.vt === undefined && varies('supplyV'),
      alpha: settings.alpha === undefined && varies('supplyV'),
      temperaturePercentPerC: settings.temperatureCoefficient === undefined && varies('temperatureC'),
      cornerDeviation: this.cornerSamples.some(({ process }) => process !== 0),
    };
    this.fitted = (Object.keys(isFree) as LawParameter[]).filter((name) => isFree[name]);
    this.law = fitDelayLaw(
      { ...start, cornerDeviation: USUAL_CORNER_DEVIATION },
      this.fitted,
      this.cornerSamples,
    );
    this.conditions = {
      supplyV: start.nominal.supplyV,
      temperatureC: settings.temperature ?? start.nominal.temperatureC,
    };
    this.signOff = this.findSignOff();
  }

  chip(index: number): ChipKey {
    return { index, dieDeviation: (this.sites[index].dieDeviation * this.settings.sigmaDie) / 100 };
  }

  /** Refuses conditions at which the law means nothing. */
  pointAt(conditions: Conditions): OperatingPoint {
    const { supplyV, temperatureC } = conditions;
    if (supplyV <= this.law.thresholdV) {
      throw inputError(
        'chips/below-threshold',
        `a supply of ${supplyV} V is not above the threshold of ${this.law.thresholdV.toFixed(3)} V`,
      );
    }
    const point = operatingPoint(this.law, conditions);
    if (point.scale > 0) return point;
    throw inputError(
      'chips/bad-temperature',
      `at ${this.law.temperaturePercentPerC}% a degree, delays are not positive at ${temperatureC} °C`,
    );
  }

  /** Of the first clock. */
  frequencyMHz(periodScale: number): number {
    return frequencyMHz(this.timer.clocks[0].periodNs * periodScale);
  }

  /** The deviation of every gate on a chip that is `signOffSigma` slow. */
  private get slowDeviation(): number {
    const { signOffSigma, sigmaDie, sigmaSpatial, sigmaRandom } = this.settings;
    return (signOffSigma * Math.hypot(sigmaDie, sigmaSpatial, sigmaRandom)) / 100;
  }

  private statedLaw(corner: Corner): DelayLaw {
    const { nominalVdd, vt, alpha, temperatureCoefficient } = this.settings;
    const supplyV = nominalVdd ?? corner.supplyV ?? UNSTATED_CONDITIONS.supplyV;
    return {
      nominal: { supplyV, temperatureC: corner.temperatureC ?? UNSTATED_CONDITIONS.temperatureC },
      thresholdV: vt ?? DEFAULT_LAW.thresholdShare * supplyV,
      alpha: alpha ?? DEFAULT_LAW.alpha,
      temperaturePercentPerC: temperatureCoefficient ?? DEFAULT_LAW.temperaturePercentPerC,
    };
  }

  private sampleOf(corner: Corner, nominal: Conditions): LotModel['cornerSamples'] {
    const { scale: periodScale } = timerFor(this.timed, corner).shortestPeriod();
    if (periodScale === null) return [];
    const { supplyV = nominal.supplyV, temperatureC = nominal.temperatureC } = corner;
    const process = namedCornerSpeed(this.timed.design.nominal) - namedCornerSpeed(corner);
    const factor = equivalentDerate(this.chipTimer, periodScale);
    return [{ corner, periodScale, supplyV, temperatureC, factor, process }];
  }

  private findSignOff(): SignOff {
    const { signOffVdd, signOffTemperature, signOffSigma: sigma } = this.settings;
    const { nominal } = this.law;
    if (this.cornerSamples.length > 0 && signOffVdd === undefined && signOffTemperature === undefined) {
      const ownCorner = { ...nominal, corner: this.timed.design.nominal, periodScale: this.nominalScale };
      const { supplyV, temperatureC, corner, periodScale } = [ownCorner, ...this.cornerSamples].reduce(
        (a, b) => (b.periodScale > a.periodScale ? b : a),
      );
      return { supplyV, temperatureC, corner, periodScale, sigma };
    }
    const conditions = {
      supplyV: signOffVdd ?? DEFAULT_SIGN_OFF.supplyShare * nominal.supplyV,
      temperatureC: signOffTemperature ?? DEFAULT_SIGN_OFF.temperatureC,
    };
    this.pointAt(conditions);
    return {
      ...conditions,
      sigma,
      periodScale: this.chipTimer.periodScaleWith(delayFactor(this.law, conditions, this.slowDeviation)),
    };
  }
}
