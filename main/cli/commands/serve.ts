import type { Command } from 'commander';
import { startServer } from '../../server/server';
import { readOptions, type OptionSpecs } from '../../studies/options';
import { addOptionFlags, type Flags } from '../flags';
import { addCommonFlags, inTerminal } from '../run';

const SERVE_OPTIONS = {
  port: { kind: 'integer', default: 0, min: 0, max: 65535, help: 'port on 127.0.0.1; 0 picks a free one' },
} as const satisfies OptionSpecs;

export default function (command: Command): void {
  command.description('Serve the workbench to a browser on this machine, or through an SSH tunnel');
  command.argument('[project]', 'the project to open or create (default: the example)');
  addOptionFlags(command, SERVE_OPTIONS);
  addCommonFlags(command);
  command.action(async (project: string | undefined, flags: Flags) => {
    const { port: wantedPort } = readOptions(SERVE_OPTIONS, flags);
    const { url, port } = await inTerminal(flags, ({ seed, threads }) =>
      startServer(wantedPort, { project, seed, threads }),
    );
    console.log(flags.json ? JSON.stringify({ url, port }) : url);
    if (flags.json) return;
    console.error(`Open this link in a browser; whoever has it can use your files. Ctrl+C stops the server.`);
    console.error(`From another machine, first run: ssh -L ${port}:127.0.0.1:${port} THIS-MACHINE`);
  });
}
