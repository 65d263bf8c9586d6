import { describe, expect, it } from 'vitest';
import { loadFiles } from '../../support/loading';
import { readSdc, SAMPLE_VERILOG } from './sample';

const design = await loadFiles({ 'top.v': SAMPLE_VERILOG });

const CLOCKS = `create_clock -name main -period 2 clk; create_clock -period 3 clk2
create_generated_clock -name half -source clk -divide_by 2 div/Q\n`;

function answer(script: string): string {
  const { messages } = readSdc(design, `${CLOCKS}puts "= [join [lsort [${script}]] { }] ="`);
  return /= (.*?) ?=/.exec(messages.at(-1) ?? '')?.[1] ?? messages.join('\n');
}

describe('object queries', () => {
  it.each([
    ['get_ports a', 'a[0] a[1] a[2] a[3]'],
    ['get_ports a[*]', 'a[0] a[1] a[2] a[3]'],
    ['get_ports a[3]', 'a[3]'],
    ['set i 1; get_port a[$i]', 'a[1]'],
    ['get_ports {a[2:1]}', 'a[1] a[2]'],
    ['get_ports ?', 'a[0] a[1] a[2] a[3] y[0] y[1] z'],
    ['get_ports b', ''],
    ['get_ports z en', 'en z'],
    ['get_ports {b\\[0\\] b\\\\[0\\\\] b[0]}', 'b[0]'],
    ['get_ports p*q', 'p*q pxq'],
    ['get_ports {p\\*q}', 'p*q'],
    ['get_ports -nocase CLK?', 'clk2'],
    ['get_ports -regexp {a\\[[12]\\] clk|clk2}', 'a[1] a[2] clk clk2'],
    ['get_ports -filter {direction == output}', 'y[0] y[1] z'],
    ['get_ports -filter {DIRECTION == IN && NAME =~ cl*}', 'clk clk2'],
    ['get_ports -of [get_nets -of [get_pins u1/inv/A]]', 'a[0]'],
    ['get_cells u*', 'u1 u2'],
    ['get_cells */r', 'u1/r u2/r'],
    ['get_cells *lat', 'flat/lat'],
    ['get_cells {x.y_reg[*]}', 'x.y_reg[0] x.y_reg[1]'],
    ['get_cells {k\\l}', 'k\\l'],
    ['get_cells inv', ''],
    ['get_cells -hier inv', 'u1/inv u2/inv'],
    ['get_cells -hier i*', 'u1/inv u2/inv'],
    ['get_cells -hier -filter {NAME =~ u2/* && IS_SEQUENTIAL}', 'u2/r'],
    ['get_cells -hier -filter {name == r || (is_hierarchical == true && full_name != "u1")}', 'u1/r u2 u2/r'],
    ['get_cells -filter "ref_name =~ *LATCH*"', 'flat/lat'],
    ['get_cells -of [get_nets half]', 'div divn x.y_reg[0]'],
    ['current_instance u1; get_cells *', 'u1/inv u1/r'],
    ['current_instance u1; current_instance ..; get_cells u1', 'u1'],
    ['get_pins u1/*', 'u1/ck u1/d u1/q'],
    ['get_pins */RN', 'div/RN'],
    ['get_pins -hier r/D', 'u1/r/D u2/r/D'],
    ['get_pins -hier *RN', 'div/RN'],
    ['get_pins -hsc | u1|r|Q', 'u1/r/Q'],
    ['get_pins -regexp {u./r/[DQ]}', 'u1/r/D u1/r/Q u2/r/D u2/r/Q'],
    ['get_pins -of [get_cells div] -filter {REF_PIN_NAME == CK || direction == out}', 'div/CK div/Q'],
    ['get_nets {y u1/n}', 'u1/n y[0] y[1]'],
    ['get_nets -hier n', 'u1/n u2/n'],
    ['get_clocks -of [get_pins {x.y_reg[*]/CK}]', 'half main'],
    ['get_clocks -include_generated_clocks main', 'half main'],
    ['get_clocks -filter {period > 2.5}', 'clk2 half'],
    ['get_lib_cells */GB_DLY*', 'GB_DLY_X1'],
    ['get_lib_pins */GB_INV_X1/*', 'GB_INV_X1/A GB_INV_X1/Y'],
    ['all_outputs', 'y[0] y[1] z'],
    ['filter_collection [all_inputs -no_clocks] {name =~ ??? || name =~ clk*}', 'e{f g"h p*q pxq rst'],
    ['all_registers -clock main -edge_triggered', 'div u1/r x.y_reg[1]'],
    ['all_registers -fall_clock main -clock_pins', 'x.y_reg[1]/CK'],
    ['all_registers -level_sensitive -data_pins', 'flat/lat/D'],
    ['all_registers -async_pins', 'div/RN'],
    ['remove_from_collection [all_outputs] y', 'z'],
    ['add_to_collection [get_ports z] [all_outputs]', 'y[0] y[1] z'],
    ['append_to_collection c [get_ports z]; append_to_collection -unique c [get_ports z]', 'z'],
    ['foreach_in_collection p [get_ports y] {lappend n [get_object_name $p]}; set n', 'y[0] y[1]'],
    ['set o [all_outputs]; set i [lsearch $o [get_ports y[0]]]; lreplace $o $i $i', 'y[1] z'],
    ['lsearch -all -inline -not -exact [all_outputs] [get_ports y[0]]', 'y[1] z'],
    ['list [sizeof_collection [get_ports a]] [llength [get_ports -quiet no]]', '0 4'],
    ['list [get_property [get_clocks half] period] [get_property PERIOD [get_clocks main]]', '2.0 4.0'],
    ['set n 0; if {[get_ports -quiet no] != ""} {incr n}; if {[get_ports z] ne {}} {incr n 2}; set n', '2'],
  ])('%s', (script, names) => expect(answer(script)).toBe(names));

  it.each([
    '[concat $p $c]',
    '[list $p $c]',
    '"$p $c"',
    '[lrange [lappend p $c] 0 end]',
    '[join [list $p $c]]',
  ])('tells a clock from the port of its name through %s', (list) => {
    const script = `${CLOCKS}set p [get_ports clk2]; set c [get_clocks clk2]; eval set_false_path -from [list ${list}]`;
    expect(readSdc(design, script).constraints.at(-1)).toMatchObject({
      from: {
        objects: [
          { kind: 'port', name: 'clk2' },
          { kind: 'clock', name: 'clk2' },
        ],
      },
    });
  });

  it('gives the same answers once it has sorted the names', () => {
    expect(
      answer('for {set i 0} {$i < 20} {incr i} {get_cells "di[string repeat * $i]*"}; get_cells div*'),
    ).toBe('div divn');
  });
});
