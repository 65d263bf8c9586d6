/** What the desktop app or the server tells the handler about itself. */
export interface Host {
  /** The project to open or create at the start; the example by default. */
  project?: string;
  /** The seed that forms start with. */
  seed: number;
  threads: number;
  /** A native dialog. It gives no path when the user cancels. */
  chooseProject?: (purpose: 'open' | 'create') => Promise<string | undefined>;
}
