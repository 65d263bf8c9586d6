export {
  SAT_SATISFIABLE,
  SAT_UNDECIDED,
  SAT_UNSATISFIABLE,
  addSatClause,
  addSatVariable,
  resetSat,
  solveSat,
} from './solver';
