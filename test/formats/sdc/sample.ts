// A small design with hierarchy, buses, several kinds of register and awkward names.
import { loadConstraints } from '../../../main/analysis/loading/load-constraints';
import type { Constraint } from '../../../main/design/constraints';
import { Diagnostics, formatDiagnostic, InputError } from '../../../main/design/diagnostics';
import type { Design } from '../../../main/design/netlist';
import { textSource } from '../../../main/design/source';
import { inputsOf } from '../../support/running';

export const SAMPLE_VERILOG = String.raw`
module stage (ck, d, q);
  input ck, d; output q;
  wire n;
  GB_INV_X1 inv (.A(d), .Y(n));
  GB_DFF_X1 r (.CK(ck), .D(n), .Q(q));
endmodule
module top (clk, clk2, rst, en, a, \b[0] , y, z, \p*q , pxq, \c$[exit] , \e{f , \g"h );
  input clk, clk2, rst, en, \b[0] , \p*q , pxq, \c$[exit] , \e{f , \g"h ;
  input [3:0] a;
  output [1:0] y;
  output z;
  wire s1, s2, half, halfn, ckn, gck, m, l, w, v, t1, t2, t3;
  stage u1 (.ck(clk), .d(a[0]), .q(s1));
  stage u2 (.ck(clk2), .d(s1), .q(s2));
  GB_DFFR_X1 div (.CK(clk), .D(halfn), .RN(rst), .Q(half));
  GB_INV_X1 divn (.A(half), .Y(halfn));
  GB_INV_X1 cki (.A(clk), .Y(ckn));
  GB_AND2_X1 gate (.A1(clk), .A2(en), .Y(gck));
  GB_NAND3_X1 mix (.A1(s2), .A2(a[1]), .A3(\b[0] ), .Y(m));
  GB_DFF_X1 \x.y_reg[0]  (.CK(half), .D(m), .Q(y[0]));
  GB_DFF_X1 \x.y_reg[1]  (.CK(ckn), .D(a[2]), .Q(y[1]));
  GB_LATCH_X1 \flat/lat  (.G(gck), .D(a[3]), .Q(l));
  GB_NAND2_X1 \k\l  (.A1(\p*q ), .A2(\c$[exit] ), .Y(t1));
  GB_NAND2_X1 \s?  (.A1(pxq), .A2(\e{f ), .Y(t2));
  GB_NAND2_X1 st (.A1(t2), .A2(\g"h ), .Y(t3));
  GB_NAND3_X1 out (.A1(l), .A2(t1), .A3(t3), .Y(z));
endmodule
`;

/** Uses every kind of statement. */
export const SAMPLE_SDC = String.raw`
set period 2
create_clock -name main -period $period -waveform {0.1 0.9} clk
create_clock -period [expr {$period * 1.5}] [get_ports clk2]
create_clock -name {io[0]} -period 4
create_generated_clock -name half -source clk -divide_by 2 [get_pins div/Q]
create_generated_clock -name late -source clk -edges {2 3 4} -edge_shift {0.05 0 0.05} cki/Y
set_clock_latency -source -early 0.11 main
set_clock_latency -max -rise 0.07 clk2
set_clock_uncertainty -setup 0.03 [all_clocks]
set_clock_uncertainty -rise_from main -to clk2 0.09
set_clock_transition -fall 0.04 clk2
set_propagated_clock {main half}
set_clock_groups -name g -asynchronous -group clk2 -group late
set_sense -type clock -positive -clocks main gate/Y
set_clock_gating_check -setup 0.06 -hold 0.02 [get_cells gate]
set_disable_inferred_clock_gating [get_cells st]
set_input_delay -clock {io[0]} 0.2 [get_ports {a rst en b[0]}]
set_input_delay -clock main -clock_fall -add_delay -min -0.1 {a[1]}
set_input_delay -clock main 0.3 [get_ports -regexp {p.q c.+t.+ e.f g.h}]
set_input_delay -clock main 0.9 [get_ports -regexp {p[*]q}]
set_output_delay -clock main -max [expr 1/3.0] [all_outputs]
set_output_delay -clock main -min -rise -0.05 y
set_load 0.004 [get_ports y]
set_load -wire_load -max 0.002 z
set_load 0.003 [get_nets m]
set_input_transition 0.05 a
set_driving_cell -lib_cell GB_INV_X1 -pin Y -input_transition_rise 0.02 en
set_drive 1.5 rst
set_false_path -hold -from [list [get_ports rst] [get_clocks clk2]] -to [get_clocks half]
set_false_path -through [get_pins -regexp {s[?]/A2}]
set_false_path -fall_through [get_pins k*l/A2]
set_multicycle_path 2 -setup -from u1/r -to [get_pins u2/r/D]
set_multicycle_path 1 -hold -end -through [get_pins u2/d]
set_max_delay 0.8 -from {a[2]} -rise_to [get_pins {x.y_reg[1]/D}]
set_min_delay 0.1 -ignore_clock_latency -through [get_nets l] -to z
set_case_analysis 1 {b[0]}
set_disable_timing -from A2 -to Y [get_cells st]
set_disable_timing [get_lib_pins $library/GB_DFFR_X1/RN]
set_timing_derate -late 1.07
set_timing_derate -early -clock -cell_delay 0.9 [get_lib_cells */GB_INV_X1]
set_min_pulse_width -high 0.3 main
set_max_time_borrow 0.2 [get_cells flat/lat]
set_max_transition 0.5 [current_design]
set_max_fanout 8 [current_design]
group_path -name inputs -from [get_ports a]
`;

export function sampleSdc(design: Design): string {
  return `set library ${design.nominal.libraries[0].name}${SAMPLE_SDC}`;
}

export function readSdc(design: Design, text: string, name = 't.sdc') {
  const diagnostics = new Diagnostics();
  let constraints: Constraint[] = [];
  try {
    constraints = loadConstraints(inputsOf(textSource(name, 'sdc', text)), design, diagnostics);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  return { constraints, messages: diagnostics.all.map(formatDiagnostic) };
}

/** Without places, and with numbers to the digits that exports keep. */
export function essence(constraints: Constraint[]): unknown {
  const text = JSON.stringify(constraints, (key, value) =>
    key === 'place' ? undefined : typeof value === 'number' ? Number(value.toPrecision(11)) : value,
  );
  return JSON.parse(text);
}
