// How often each net switches: as recorded, as stated for all, or as simulated.
import { inputError } from '../../design/diagnostics';
import { NONE } from '../../design/netlist';
import type { RunContext } from '../../design/run-context';
import { measureActivity, type SignalActivity } from '../logic/activity';
import type { Clock } from '../timing/clocks';
import { logicValueOf } from '../timing/constants';
import type { Timer } from '../timing/timer';
import { faster, netClocks, type NetClocks } from './net-clocks';
import type { RecordedNets } from './recorded-activity';

export interface ActivityChoice extends SignalActivity {
  /** The stated activity holds for every net, not only for the inputs of a simulation. */
  uniform: boolean;
  recorded?: RecordedNets;
  /** Scales all clocks so that the first runs at this frequency. */
  frequencyMHz?: number;
}

export interface Switching {
  /** Each by net. */
  probability: Float64Array;
  togglesPerNs: Float64Array;
  clockNets: NetClocks['carriers'];
}

/** A recorded clock further than this from its constraint is worth a warning. */
const CLOCK_TOLERANCE = 0.1;

function constantNets({ netlist, delays }: Timer): Map<number, 0 | 1> {
  const constants = new Map(netlist.constantNets);
  for (let net = 0; net < netlist.netNames.length; net++) {
    const driver = delays.connectivity.firstDriver[net];
    if (driver === NONE || delays.connectivity.nextDriver[driver] !== NONE) continue;
    const value = logicValueOf(delays.pinStates[driver]);
    if (value !== undefined) constants.set(net, value);
  }
  return constants;
}

class ActivityEstimate {
  readonly clocks: NetClocks;
  private readonly fastest?: Clock;
  private readonly constants: Map<number, 0 | 1>;

  constructor(
    private readonly timer: Timer,
    private readonly choice: ActivityChoice,
  ) {
    this.clocks = netClocks(timer);
    this.fastest = timer.clocks.reduce(faster, undefined);
    this.constants = constantNets(timer);
  }

  /** In GHz. A net that no clock paces follows the fastest. */
  cyclesPerNs(clock = this.fastest): number {
    const { frequencyMHz } = this.choice;
    const firstGHz = frequencyMHz === undefined ? undefined : frequencyMHz / 1000;
    if (clock) return (firstGHz ? firstGHz * this.timer.clocks[0].periodNs : 1) / clock.periodNs;
    if (firstGHz) return firstGHz;
    throw inputError(
      'power/no-clock',
      'the constraints define no clock, so nothing says how fast nets switch; give --freq',
    );
  }

  fill({ probability, togglesPerNs }: Switching, context: RunContext): void {
    const { pace, carriers } = this.clocks;
    const simulated = this.choice.uniform ? undefined : this.simulate(context);
    const speeds = new Map(
      this.timer.clocks.map((clock) => [
        clock,
        simulated && this.simulatedSpeed(clock, simulated.togglesPerCycle),
      ]),
    );
    for (let net = 0; net < probability.length; net++) {
      const clock = pace[net] ?? this.fastest;
      const speed = clock && speeds.get(clock);
      const duty = carriers.get(net);
      if (clock && duty !== undefined && !(speed && simulated && simulated.togglesPerCycle[net] < 2)) {
        probability[net] = duty;
        togglesPerNs[net] = clock.waveformNs.length * this.cyclesPerNs(clock);
      } else {
        probability[net] = simulated?.probability[net] ?? this.choice.probability;
        togglesPerNs[net] =
          (simulated?.togglesPerCycle[net] ?? this.choice.togglesPerCycle) *
          (speed ?? this.cyclesPerNs(clock));
      }
    }
    for (const [net, value] of this.constants) [probability[net], togglesPerNs[net]] = [value, 0];
  }

  /**
   * Simulated cycles per ns in a clock's domain; nothing if the clock never ticked. All clock ports run in step
   * there, and a divider has already slowed what it clocks, so the measure is the clock's own net.
   */
  private simulatedSpeed(clock: Clock, togglesPerCycle: Float64Array): number | undefined {
    if (clock.master?.periodNs === clock.periodNs) return this.simulatedSpeed(clock.master, togglesPerCycle);
    const net = clock.pins.length > 0 ? this.timer.netlist.pinNet[clock.pins[0]] : NONE;
    if (net === NONE || togglesPerCycle[net] === 0) return undefined;
    return (clock.waveformNs.length * this.cyclesPerNs(clock)) / togglesPerCycle[net];
  }

  private simulate(context: RunContext): ReturnType<typeof measureActivity> {
    const { netlist } = this.timer;
    const { probability, togglesPerCycle, recorded } = this.choice;
    const clockPorts: number[] = [];
    const ports = new Map<number, SignalActivity>();
    netlist.ports.forEach(({ direction, net }, port) => {
      if (direction === 'output') return;
      const [value, given] = [this.constants.get(net), recorded?.nets.get(net)];
      if (value !== undefined) ports.set(port, { probability: value, togglesPerCycle: 0 });
      else if (this.clocks.carriers.has(net)) clockPorts.push(port);
      else if (given) {
        // The simulator changes an input at most once a cycle.
        const most = 2 * Math.min(given.probability, 1 - given.probability);
        const toggles = given.togglesPerNs / this.cyclesPerNs(this.clocks.pace[net]);
        ports.set(port, { probability: given.probability, togglesPerCycle: Math.min(most, toggles) });
      }
    });
    const inputs = { probability, togglesPerCycle };
    return measureActivity(
      netlist,
      { inputs, ports, clockPorts: clockPorts.length > 0 ? clockPorts : undefined },
      context,
    );
  }
}

export function netSwitching(timer: Timer, choice: ActivityChoice, context: RunContext): Switching {
  const { netlist, clocks } = timer;
  const estimate = new ActivityEstimate(timer, choice);
  const [probability, togglesPerNs] = [0, 1].map(() => new Float64Array(netlist.netNames.length));
  const switching = { probability, togglesPerNs, clockNets: estimate.clocks.carriers };
  const { recorded } = choice;
  if ((recorded?.nets.size ?? 0) < probability.length) estimate.fill(switching, context);
  if (!recorded) return switching;

  for (const [net, given] of recorded.nets)
    [probability[net], togglesPerNs[net]] = [given.probability, given.togglesPerNs];
  for (const clock of clocks.filter(({ pins, master }) => pins.length > 0 && !master)) {
    const given = recorded.nets.get(netlist.pinNet[clock.pins[0]]);
    const [recordedMHz, statedMHz] = [
      (1000 * (given?.togglesPerNs ?? NaN)) / clock.waveformNs.length,
      1000 * estimate.cyclesPerNs(clock),
    ];
    if (!(Math.abs(recordedMHz / statedMHz - 1) > CLOCK_TOLERANCE)) continue;
    context.diagnostics.warning(
      'activity/clock-differs',
      `clock ${clock.name} averages ${recordedMHz.toFixed(1)} MHz in ${recorded.file}, not ${statedMHz.toFixed(1)} MHz; the file's rates are used`,
    );
  }
  return switching;
}
