/** A few gates between two flops, on the built-in library. */
export const SMALL_DESIGN = {
  'ring.v': `module ring (clk, a, b, y);
  input clk, a, b;
  output y;
  wire q, n1, n2;
  GB_DFF_X1 first (.CK(clk), .D(a), .Q(q));
  nand g1 (n1, q, b);
  xor g2 (n2, n1, y);
  GB_DFF_X1 second (.CK(clk), .D(n2), .Q(y));
endmodule
`,
  'ring.sdc': 'source period.tcl\ncreate_clock -name clk -period $period [get_ports clk]\n',
  'period.tcl': 'set period 1.5\n',
};
