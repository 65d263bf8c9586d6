import { textSource, type Source } from '../../main/design/source';
import { dualMacVerilog } from './dual-mac';

const CONSTRAINTS = `# Constraints for dual_mac, in the built-in library's units: ns and pF.

# The period leaves the typical corner 7% of slack: about nine chips in ten meet it.
create_clock -name clk -period 0.59 [get_ports clk]

# The clock is ideal, so these stand for the skew, jitter and edge rate of a tree that is yet to be built.
set_clock_uncertainty -setup 0.02 [get_clocks clk]
set_clock_uncertainty -hold 0.01 [get_clocks clk]
set_clock_transition 0.03 [get_clocks clk]

# Inputs come from registers on the same clock, and outputs go to such registers.
set data_inputs [get_ports {rst_n in_valid clear subtract a[*] b[*] c[*] d[*]}]
set_input_delay -clock clk -max 0.25 $data_inputs
set_input_delay -clock clk -min 0.06 $data_inputs
set_input_transition 0.04 $data_inputs
set_output_delay -clock clk -max 0.25 [all_outputs]
set_output_delay -clock clk -min 0 [all_outputs]
set_load 0.005 [all_outputs]
`;

/** The built-in example: a netlist on the built-in library, and its constraints. */
export function exampleSources(): Source[] {
  return [
    textSource('dual_mac.v', 'netlist', dualMacVerilog()),
    textSource('dual_mac.sdc', 'sdc', CONSTRAINTS),
  ];
}
