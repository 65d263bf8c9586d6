// The commands that we know but do not apply, and which tools take them.
import type { KeptCommand } from '../../design/constraints';
import type { Unit } from './units';

export type Dialect = 'sdc' | 'xdc';

export interface KeptKind {
  reason: Exclude<KeptCommand['reason'], 'unmatched'>;
  /** Where it is written as a command. Elsewhere it becomes a comment. */
  dialects: readonly Dialect[];
  /** The unit of its one bare number. */
  unit?: Unit;
}

function group(names: string, kind: KeptKind): [string, KeptKind][] {
  return names.split(/\s+/).map((name) => [name, kind]);
}

const harmless = (dialects: Dialect[], unit?: Unit): KeptKind => ({
  reason: 'no-timing-effect',
  dialects,
  unit,
});
const unsupported = (dialects: Dialect[], unit?: Unit): KeptKind => ({
  reason: 'unsupported',
  dialects,
  unit,
});

export const KEPT_COMMANDS = new Map<string, KeptKind>([
  ...group(
    `set_property create_pblock delete_pblocks resize_pblock add_cells_to_pblock remove_cells_from_pblock
     create_macro delete_macros update_macro create_property set_package_pin_val make_diff_pair_ports
     create_debug_core create_debug_port connect_debug_port create_waiver set_logic_unconnected
     set_switching_activity reset_switching_activity set_power_opt reset_operating_conditions`,
    { reason: 'physical', dialects: ['xdc'] },
  ),
  ...group('group_path set_logic_dc', harmless(['sdc', 'xdc'])),
  ...group('set_operating_conditions', harmless(['sdc'])),
  ...group(
    `set_max_fanout set_max_area set_wire_load_mode set_wire_load_min_block_size set_wire_load_selection_group
     set_max_dynamic_power set_max_leakage_power set_fanout_load create_voltage_area
     set_level_shifter_strategy set_level_shifter_threshold`,
    harmless(['sdc']),
  ),
  ...group('set_max_transition', harmless(['sdc'], 'ns')),
  ...group('set_max_capacitance set_min_capacitance', harmless(['sdc'], 'pF')),
  ...group('set_bus_skew', harmless(['xdc'], 'ns')),
  ...group(
    `set_dont_touch set_dont_touch_network set_dont_use set_size_only set_fix_hold set_fix_multiple_port_nets
     set_critical_range set_app_var set_min_fanout set_min_porosity suppress_message unsuppress_message
     set_time_format startgroup endgroup`,
    harmless([]),
  ),
  ...group('set_data_check', unsupported(['sdc', 'xdc'], 'ns')),
  ...group('set_ideal_network set_port_fanout_number set_voltage set_pvt', unsupported(['sdc'])),
  ...group(
    'set_ideal_latency set_ideal_transition set_assigned_delay set_assigned_check set_assigned_transition',
    unsupported(['sdc'], 'ns'),
  ),
  ...group('set_resistance', unsupported(['sdc'], 'kohm')),
  ...group('set_system_jitter set_input_jitter set_external_delay', unsupported(['xdc'], 'ns')),
  ...group(
    `unset_case_analysis unset_clock_groups unset_clock_latency unset_clock_transition unset_clock_uncertainty
     unset_data_check unset_disable_timing unset_input_delay unset_output_delay unset_path_exceptions
     unset_propagated_clock unset_timing_derate`,
    unsupported(['sdc']),
  ),
]);

/** Queries for objects of the FPGA device or of Vivado's own making. */
export const DEVICE_QUERIES =
  `get_pblocks get_macros get_sites get_site_pins get_site_pips get_bels get_bel_pins
  get_tiles get_nodes get_wires get_pips get_slrs get_clock_regions get_iobanks get_package_pins
  get_pkgpin_bytegroups get_pkgpin_nibbles get_speed_models get_debug_cores get_debug_ports get_path_groups
  all_cpus all_dsps all_hsios all_rams`.split(/\s+/);
