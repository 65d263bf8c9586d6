/** For the design in ../sdc/sample.ts. */
export const SAMPLE_SDF = String.raw`// Delays in units of 100 ps
(DELAYFILE (SDFVERSION "3.0") (DESIGN "top") (DIVIDER .) (VOLTAGE 1::1) (TIMESCALE 100 ps)
 (CELL (CELLTYPE "top") (INSTANCE)
  (DELAY (ABSOLUTE
   (INTERCONNECT a[0] u1.inv.A (1:2:3) (4))
   (INTERCONNECT x\.y_reg\[0\].Q y[0] (:2:))
   (PORT flat\/lat.D () (1::5)))))
 (CELL (CELLTYPE "GB_INV_X1") (INSTANCE *) (DELAY (ABSOLUTE (DEVICE (1) (2)))))
 (CELL (CELLTYPE "GB_NAND2_X1") (INSTANCE k\\l)
  (DELAY (ABSOLUTE
   (COND "name" (A2 == 1'b1) && !A1 (IOPATH A1 Y (1) (2) (3) (4) (5) (6)))
   (CONDELSE (IOPATH A1 Y ((7) (1) (1)))))
   (INCREMENT (IOPATH A2 Y (RETAIN (1)) ( -1 : 0 : 1 ) ()))))
 (cell (celltype "GB_DFFR_X1") (instance div) /* a flop */
  (DELAY (ABSOLUTE (IOPATH (posedge CK) Q (1) (2) (3) (4) (5) (6) (7) (8) (9) (10) (11) (12))))
  (TIMINGCHECK
   (SETUPHOLD (negedge D) (COND RN (posedge CK)) (1:2:3) (-1))
   (RECREM (posedge RN) (posedge CK) (4) ())
   (WIDTH (negedge CK) (5)))))
`;
