import { expect, test } from 'vitest';
import { Diagnostics } from '../../../main/design/diagnostics';
import { textSource } from '../../../main/design/source';
import { readDef } from '../../../main/formats/def/read';
import { loadFiles } from '../../support/loading';

const DEF = `VERSION 5.8 ; # a comment ; with COMPONENTS
DIVIDERCHAR "|" ; BUSBITCHARS "<>" ; DESIGN m ; UNITS DISTANCE MICRONS 2000 ;
PROPERTYDEFINITIONS COMPONENTPIN note STRING "a ; b" ; END PROPERTYDEFINITIONS
DIEAREA ( -2000 0 ) ( 18000 0 ) ( 18000 8000 ) ( -2000 8000 ) ;
VIAS 1 ; - via1 + RECT m1 ( 0 0 ) ( 1 1 ) ; END VIAS
COMPONENTS 5 ;
- u|g\\[0\\] GB_INV_X1 + SOURCE TIMING + PLACED ( 0 1000 ) FS ;
- r<1> GB_INV_X1
  + FIXED (4000 3000) N;
- loose GB_INV_X1 + UNPLACED ;
- tap TAP + FIXED ( 0 0 ) N ;
- filler FILL + PLACED ( 0 0 ) N ;
END COMPONENTS
END DESIGN`;

async function place(text: string) {
  const { netlist } = await loadFiles({
    'x.v': 'module m (input a); not \\u/g[0] (x, a), \\r[1] (y, a), loose (z, a); TAP tap (); endmodule',
  });
  const diagnostics = new Diagnostics();
  return {
    ...readDef(textSource('x.def', 'def', text), netlist, diagnostics),
    messages: diagnostics.all.map(({ message }) => message),
  };
}

test('positions are in µm from the corner of the die', async () => {
  expect(await place(DEF)).toEqual({
    widthUm: 10,
    heightUm: 4,
    xUm: Float32Array.of(1, 3, NaN),
    yUm: Float32Array.of(0.5, 1.5, NaN),
    messages: [
      'no position for 1 of the 3 instances, such as loose',
      'the netlist lacks 1 of the components, such as filler',
    ],
  });
});

test('a file cut off before its last component is refused', async () => {
  for (let length = 0; length < DEF.indexOf('END COMPONENTS'); length++)
    await expect(place(DEF.slice(0, length))).rejects.toThrow(/x.def:\d+.*cut off/);
});

test("another design's file and a bad number are refused", async () => {
  await expect(place('COMPONENTS 1 ; - other X + PLACED ( 0 0 ) N ; END COMPONENTS')).rejects.toThrow(
    /places no instance of m/,
  );
  await expect(place(DEF.replace('1000 )', 'l000 )'))).rejects.toThrow(/x.def:7:.*found l000/);
});
