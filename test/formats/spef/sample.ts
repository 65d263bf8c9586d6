export const SPEF_HEADER = `*SPEF "IEEE 1481-1998"
*DESIGN "top" *DESIGN_FLOW "PIN_CAP NONE"
*DIVIDER . *DELIMITER : *BUS_DELIMITER < >
*T_UNIT 1 PS *C_UNIT 10 FF *R_UNIT 1 OHM *L_UNIT 1 HENRY
`;

/** For the design in ../sdc/sample.ts. */
export const SAMPLE_SPEF = String.raw`${SPEF_HEADER}
*NAME_MAP
*1 a<0>
*2 u1.inv
*3 x\.y_reg\[0\]
*POWER_NETS VDD
*PORTS
*1 I *C 0 0
z O

*D_NET *1 10 // total
*CONN
*P *1 I
*I *2:A I *C 1.5 2 *L 0.1 *D GB_INV_X1
*N *1:1 *C 1 1
*CAP
1 *1 1
2 *1:1 1:2:3
3 m:7 a<0>:1 3 /* coupling, with our node second */
4 u1.inv:A m:7 4 *SC 1:0.02
*RES
1 *1 *1:1 100
2 *1:1 *2:A 200
*END

*D_NET m 5
*CONN
*I mix:Y O
*I *3:D I
*CAP
1 m:7 2
2 *3:D 3
*END

*D_NET z 7
*END

*R_NET t1 9
*DRIVER k\\l:Y
*CELL GB_NAND2_X1
*C2_R1_C1 4 50 5
*LOADS
*RC out:A2 1.5
*END

*D_NET VDD 1
*END
`;
