import { CubeBuilder, clearCube } from './cube';
import { searchByFan } from './fan';
import { retract } from './implication';
import { JOURNAL_END, Journal, writeEvent } from './journal';

/** Runs FAN alone on one fault, with a journal that ends in the verdict. */
export function explainFault(builder: CubeBuilder, fault: i32, maxBacktracks: i32, journal: Journal): u8 {
  const search = builder.fan;
  clearCube(builder);
  journal.written = search.state.trailSize;
  search.journal = journal;
  const verdict = searchByFan(search, builder.faults, fault, maxBacktracks);
  writeEvent(journal, search.state, JOURNAL_END, verdict);
  search.journal = changetype<Journal>(0);
  retract(search.state, builder.constantCount);
  return verdict;
}
