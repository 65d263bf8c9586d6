export * from './runtime';
export * from './logic';
export * from './fault';
export * from './timing';
export * from './chips';
export * from './sat';
export * from './atpg';
