export * from './runtime';
export * from './logic';
export * from './fault';
