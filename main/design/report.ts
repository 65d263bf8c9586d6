// A report is data. Terminal, JSON and HTML output, storage and the workbench all derive from it.

export type Json = string | number | boolean | null | Json[] | { [key: string]: Json };

export interface Figure {
  name: string;
  /** `null` for what does not exist. */
  value: number | string | null;
  /** Empty for a count or a name. */
  unit: string;
  /** Digits shown after the point. JSON keeps the full value. */
  decimals?: number;
  /** A rerun would change it, as with a run time. */
  volatile?: true;
}

export interface Column {
  name: string;
  unit?: string;
  decimals?: number;
}

export interface ReportTable {
  /** Stable, in kebab case; also the name of its CSV file. */
  id: string;
  title: string;
  caption?: string;
  columns: Column[];
  rows: (string | number | null)[][];
  /** How many rows a terminal or page shows at first; all by default. JSON and CSV hold every row. */
  shownRows?: number;
}

export interface Axis {
  label: string;
  unit: string;
}

/** A labelled line across a plot at one x value. */
export interface Marker {
  label: string;
  x: number;
}

export interface HistogramPlot {
  kind: 'histogram';
  x: Axis;
  /** What is counted, such as `Chips`. */
  countLabel: string;
  /** One more than `counts`, evenly spaced. */
  binEdges: number[];
  counts: number[];
  markers?: Marker[];
}

export interface LinePlot {
  kind: 'line';
  x: Axis;
  y: Axis;
  series: {
    name: string;
    points: [x: number, y: number][];
    /** An interval around each point. */
    band?: { name: string; limits: [low: number, high: number][] };
    /** Dots instead of a line. */
    scatter?: boolean;
  }[];
  markers?: Marker[];
}

export interface BarPlot {
  kind: 'bars';
  value: Axis;
  categories: string[];
  /** Stacked. */
  series: { name: string; values: number[] }[];
}

export interface ShmooPlot {
  kind: 'shmoo';
  x: Axis & { values: number[] };
  y: Axis & { values: number[] };
  /** `[y][x]`: the share of chips that pass, from 0 to 1; `null` where nothing was measured. */
  passing: (number | null)[][];
}

export interface WaferPlot {
  kind: 'wafer';
  value: Axis;
  /** Die coordinates are whole steps, y upwards. */
  wafers: { name: string; dies: { id: string; x: number; y: number; value: number | null }[] }[];
}

export type Plot = { id: string; title: string; caption?: string } & (
  HistogramPlot | LinePlot | BarPlot | ShmooPlot | WaferPlot
);

/** Text in a fixed-width layout, such as a timing path. */
export interface Listing {
  id: string;
  title: string;
  text: string;
}

export interface ReportFile {
  /** A plain file name, without folders. */
  name: string;
  text: string;
}

export interface Report {
  title: string;
  /** The answer, in one sentence. */
  answer: string;
  figures: Figure[];
  tables: ReportTable[];
  plots: Plot[];
  listings?: Listing[];
  files: ReportFile[];
  /** What is measured, what is modelled and what is assumed. */
  caveats: string[];
  /** Further top-level keys of the JSON document. */
  data?: Record<string, Json>;
}
