// The project format. Entry N takes a file from format N to N + 1; a released entry is never changed.

const FORMAT_1 = `
CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL) STRICT;

-- Files exactly as saved, each held once, by SHA-256.
CREATE TABLE contents (hash TEXT PRIMARY KEY, bytes BLOB NOT NULL) STRICT;

CREATE TABLE sources (
  id INTEGER PRIMARY KEY,
  name TEXT NOT NULL UNIQUE,
  role TEXT NOT NULL,
  position INTEGER, -- the order of reading; NULL once the source has left the design
  disk_path TEXT
) STRICT;

CREATE TABLE revisions (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  source_id INTEGER NOT NULL REFERENCES sources,
  hash TEXT NOT NULL REFERENCES contents,
  origin TEXT NOT NULL, -- file, editor or restored
  saved_at TEXT NOT NULL
) STRICT;
CREATE INDEX revisions_of_source ON revisions (source_id);

-- Anything that produced results: a job, or an import of measurements.
CREATE TABLE runs (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  job TEXT NOT NULL,
  finished_at TEXT NOT NULL,
  withdrawn_at TEXT,
  version TEXT NOT NULL,
  seed INTEGER NOT NULL,
  top TEXT,
  options TEXT NOT NULL, -- JSON, as are diagnostics and report
  answer TEXT NOT NULL,
  diagnostics TEXT NOT NULL,
  report TEXT NOT NULL
) STRICT;

CREATE TABLE run_inputs (
  id INTEGER PRIMARY KEY,
  run_id INTEGER NOT NULL REFERENCES runs,
  name TEXT NOT NULL,
  role TEXT NOT NULL,
  hash TEXT NOT NULL REFERENCES contents
) STRICT;
CREATE INDEX inputs_of_run ON run_inputs (run_id);

CREATE TABLE lots (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  run_id INTEGER NOT NULL REFERENCES runs, -- the run that brought it in
  name TEXT NOT NULL,
  origin TEXT NOT NULL CHECK (origin IN ('measured', 'simulated')),
  nominal_supply_v REAL,
  temperature_c REAL,
  clock_name TEXT,
  target_mhz REAL,
  sign_off_mhz REAL
) STRICT;

CREATE TABLE wafers (
  id INTEGER PRIMARY KEY,
  lot_id INTEGER NOT NULL REFERENCES lots,
  name TEXT NOT NULL,
  UNIQUE (lot_id, name)
) STRICT;

CREATE TABLE chips (
  id INTEGER PRIMARY KEY,
  name TEXT NOT NULL UNIQUE, -- the id that users see
  lot_id INTEGER NOT NULL REFERENCES lots,
  position INTEGER NOT NULL, -- from 0 within the lot
  wafer_id INTEGER REFERENCES wafers,
  x INTEGER,
  y INTEGER,
  part_id TEXT, -- what a tester's file calls it
  note TEXT,
  tags TEXT -- JSON
) STRICT;
CREATE INDEX chips_of_lot ON chips (lot_id, position);

-- What a run measured. The kind says how to read it: fmax, vmin, leakage, verdict, shmoo, parametric ...
CREATE TABLE tests (
  id INTEGER PRIMARY KEY,
  run_id INTEGER NOT NULL REFERENCES runs,
  origin TEXT NOT NULL CHECK (origin IN ('measured', 'simulated')),
  kind TEXT NOT NULL,
  name TEXT NOT NULL,
  number INTEGER,
  unit TEXT,
  low_limit REAL,
  high_limit REAL
) STRICT;

CREATE TABLE measurements (
  id INTEGER PRIMARY KEY,
  chip_id INTEGER NOT NULL REFERENCES chips,
  test_id INTEGER NOT NULL REFERENCES tests,
  supply_v REAL,
  temperature_c REAL,
  frequency_mhz REAL,
  value REAL,
  bound TEXT CHECK (bound IN ('at least', 'at most')),
  outcome TEXT CHECK (outcome IN ('pass', 'fail', 'not measured')), -- NULL for a value that nothing judges
  detail TEXT, -- such as the limiting endpoint, a pin or a bin
  attempt INTEGER NOT NULL DEFAULT 0, -- a retest counts up
  head INTEGER,
  site INTEGER,
  input_id INTEGER REFERENCES run_inputs, -- the file
  line INTEGER -- or the record, in a binary file
) STRICT;
CREATE INDEX measurements_of_chip ON measurements (chip_id);

CREATE TRIGGER measurements_never_change BEFORE UPDATE ON measurements
BEGIN SELECT RAISE(ABORT, 'measurements are append-only'); END;

CREATE TRIGGER measurements_go_only_with_their_run BEFORE DELETE ON measurements
WHEN (SELECT withdrawn_at FROM runs JOIN tests ON tests.run_id = runs.id WHERE tests.id = OLD.test_id) IS NULL
BEGIN SELECT RAISE(ABORT, 'measurements are append-only'); END;
`;

export const MIGRATIONS: readonly string[] = [FORMAT_1];
