import { CONTROL_COMMANDS } from './commands/control';
import { DICTIONARY_COMMANDS } from './commands/dictionaries';
import { FORMAT_COMMANDS } from './commands/format';
import { LIST_COMMANDS } from './commands/lists';
import { PROCEDURE_COMMANDS } from './commands/procedures';
import { REGEXP_COMMANDS } from './commands/regexp';
import { STRING_COMMANDS } from './commands/strings';
import { SYSTEM_COMMANDS } from './commands/system';
import { VARIABLE_COMMANDS } from './commands/variables';
import { Interpreter, type TclHost } from './interpreter';

/** An interpreter with all of Tcl's own commands. */
export function createInterpreter(host: TclHost): Interpreter {
  const tcl = new Interpreter(host);
  tcl.define({
    ...CONTROL_COMMANDS,
    ...DICTIONARY_COMMANDS,
    ...FORMAT_COMMANDS,
    ...LIST_COMMANDS,
    ...PROCEDURE_COMMANDS,
    ...REGEXP_COMMANDS,
    ...STRING_COMMANDS,
    ...SYSTEM_COMMANDS,
    ...VARIABLE_COMMANDS,
  });
  return tcl;
}
