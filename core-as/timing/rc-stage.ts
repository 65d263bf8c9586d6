// One gate arc driving a pi model, after Dartu, Menezes and Pileggi, "Performance computation for precharacterized
// CMOS gates with RC loads", IEEE Transactions on CAD 15(5), 1996. The gate is a ramp behind a resistance. Its
// effective capacitance is the one that draws the same charge from that source as the pi model does.
import { Span } from '../runtime/span';
import { SHORTEST_RAMP, capacitorCrossing, fitRamp } from './rc-ramp';
import { Waveform, crossingNs, decay, passThroughWire, setPiPoles } from './rc-waveform';
import { lookUp } from './tables';

const MAX_STEPS = 40;
const RELATIVE_TOLERANCE = 1e-4;
/** A resistance or capacitance this small beside its counterpart is left out. */
const NEGLIGIBLE = 1e-3;
/** A wire this fast beside the slew only shifts the waveform. */
const PURE_DELAY_SHARE = 0.01;
/** A gate whose delay grows less with load than this has no resistance to fit. */
const LEAST_SOURCE_KOHM = 1e-5;
const LOAD_STEP_PF = 0.001;
/** Charge is compared over the output's transition, but no longer than this many ramps. */
const LONGEST_WINDOW = 1.4;

/** A stage's inputs and results. Levels are shares of the swing, counted from where the edge starts. */
@unmanaged
export class Stage {
  delayTable!: Span<f32>;
  slewTable!: Span<f32>;
  inputSlewNs: f32 = 0;
  nearPf: f64 = 0;
  wireKohm: f64 = 0;
  farPf: f64 = 0;
  lowerLevel: f64 = 0;
  middleLevel: f64 = 0;
  upperLevel: f64 = 0;
  slewDerate: f64 = 0;

  sourceKohm: f64 = 0;
  driver!: Waveform;
  load!: Waveform;
  /** When false, the stage was timed as one capacitor. */
  hasWaveform: bool = false;
  driverCrossingNs: f64 = 0;

  delayNs: f64 = 0;
  slewNs: f64 = 0;
  /** At the load last asked for. */
  wireDelayNs: f64 = 0;
  loadSlewNs: f64 = 0;
}

function tableDelayNs(stage: Stage, loadPf: f64): f64 {
  return lookUp(stage.delayTable, stage.inputSlewNs, f32(loadPf));
}

function tableSlewNs(stage: Stage, loadPf: f64): f64 {
  return max<f32>(0, lookUp(stage.slewTable, stage.inputSlewNs, f32(loadPf)));
}

function waveformSlewNs(stage: Stage, wave: Waveform): f64 {
  return (crossingNs(wave, stage.upperLevel) - crossingNs(wave, stage.lowerLevel)) / stage.slewDerate;
}

/** Fits the source's ramp to the slew table at `loadPf`, and returns the time of a full swing at that slew. */
function fitSource(stage: Stage, loadPf: f64): f64 {
  const swingNs = (tableSlewNs(stage, loadPf) * stage.slewDerate) / (stage.upperLevel - stage.lowerLevel);
  const tauNs = stage.sourceKohm * loadPf;
  const interval = (swingNs * (stage.middleLevel - stage.lowerLevel)) / tauNs;
  stage.driver.rampNs = tauNs * fitRamp(interval, stage.lowerLevel, stage.middleLevel);
  stage.hasWaveform = stage.driver.rampNs > tauNs * SHORTEST_RAMP;
  return swingNs;
}

/**
 * The mean lag of one pole behind a ramp, to which the mean current through the source is proportional.
 * @inline
 */
function meanLagNs(tauNs: f64, windowNs: f64): f64 {
  return tauNs * (1 - (tauNs / windowNs) * (1 - decay(windowNs, tauNs)));
}

/** The share by which `loadPf` draws more charge than the pi model, from the source fitted to it. */
function excessCharge(stage: Stage, loadPf: f64): f64 {
  const wave = stage.driver;
  const swingNs = fitSource(stage, loadPf);
  const windowNs = stage.hasWaveform ? min(swingNs, LONGEST_WINDOW * wave.rampNs) : wave.rampNs;
  const piLagNs =
    wave.slowWeight * meanLagNs(wave.slowTauNs, windowNs) +
    wave.fastWeight * meanLagNs(wave.fastTauNs, windowNs);
  return meanLagNs(stage.sourceKohm * loadPf, windowNs) / piLagNs - 1;
}

/** The answer lies between the near and the total capacitance, so false position (Illinois) always closes in. */
function effectiveCapacitancePf(stage: Stage): f64 {
  let otherPf = stage.nearPf;
  let otherExcess = excessCharge(stage, otherPf);
  let loadPf = stage.nearPf + stage.farPf;
  let excess = excessCharge(stage, loadPf);
  for (let step = 0; step < MAX_STEPS && excess * otherExcess < 0; step++) {
    const nextPf = loadPf - (excess * (loadPf - otherPf)) / (excess - otherExcess);
    if (abs(nextPf - loadPf) <= RELATIVE_TOLERANCE * loadPf && stage.hasWaveform) return nextPf;
    const nextExcess = excessCharge(stage, nextPf);
    if (nextExcess * excess < 0) {
      otherPf = loadPf;
      otherExcess = excess;
    } else otherExcess *= 0.5;
    loadPf = nextPf;
    excess = nextExcess;
  }
  return loadPf;
}

/** Times the gate as if its load were one capacitor. */
export function solveLumped(stage: Stage): void {
  stage.hasWaveform = false;
  stage.delayNs = tableDelayNs(stage, stage.nearPf + stage.farPf);
  stage.slewNs = tableSlewNs(stage, stage.nearPf + stage.farPf);
}

/** Sets the gate's delay and slew. Where no source fits its tables, the whole capacitance counts. */
export function solveGate(stage: Stage): void {
  const totalPf = stage.nearPf + stage.farPf;
  solveLumped(stage);
  const slopeKohm = abs(tableDelayNs(stage, totalPf + LOAD_STEP_PF) - stage.delayNs) / LOAD_STEP_PF;
  stage.sourceKohm = -Math.log(stage.middleLevel) * slopeKohm;
  if (stage.sourceKohm < LEAST_SOURCE_KOHM || stage.wireKohm < NEGLIGIBLE * stage.sourceKohm) return;
  if (stage.farPf <= NEGLIGIBLE * stage.nearPf) return;

  const wave = stage.driver;
  const hasNearEnd = stage.nearPf >= NEGLIGIBLE * stage.farPf;
  setPiPoles(wave, stage.sourceKohm, stage.nearPf, stage.wireKohm, stage.farPf);
  if (hasNearEnd) stage.delayNs = tableDelayNs(stage, effectiveCapacitancePf(stage));
  else fitSource(stage, totalPf);
  if (stage.hasWaveform) {
    stage.driverCrossingNs = crossingNs(wave, stage.middleLevel);
    stage.slewNs = waveformSlewNs(stage, wave);
    if (!hasNearEnd) {
      // The output jumps with the source, which no capacitor imitates; so the delay is read off the waveform.
      const tauNs = stage.sourceKohm * totalPf;
      stage.delayNs +=
        stage.driverCrossingNs - tauNs * capacitorCrossing(wave.rampNs / tauNs, stage.middleLevel);
    }
  }
  if (!stage.hasWaveform || !isFinite(stage.delayNs + stage.slewNs)) solveLumped(stage);
}

/** Sets the wire delay and slew at a load of the gate just solved. */
export function solveGateLoad(stage: Stage, elmoreNs: f64): void {
  stage.wireDelayNs = elmoreNs;
  stage.loadSlewNs = stage.slewNs;
  if (!stage.hasWaveform || elmoreNs <= PURE_DELAY_SHARE * stage.slewNs) return;
  passThroughWire(stage.driver, elmoreNs, stage.load);
  const delayNs = crossingNs(stage.load, stage.middleLevel) - stage.driverCrossingNs;
  const slewNs = waveformSlewNs(stage, stage.load);
  if (delayNs >= 0) stage.wireDelayNs = delayNs;
  if (slewNs > stage.slewNs) stage.loadSlewNs = slewNs;
}

/** The same behind a port with no driving cell, where the wire's step response stands for the waveform. */
export function solvePortLoad(stage: Stage, elmoreNs: f64): void {
  const spread = Math.log((1 - stage.lowerLevel) / (1 - stage.upperLevel));
  stage.wireDelayNs = -elmoreNs * Math.log(1 - stage.middleLevel);
  stage.loadSlewNs = stage.slewNs + (elmoreNs * spread) / stage.slewDerate;
}
