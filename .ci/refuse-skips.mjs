// Fails when Vitest's JSON results hold a test that did not run.
import { readFileSync } from 'node:fs';

/** @type {{ testResults: { name: string, assertionResults: { status: string, fullName: string }[] }[] }} */
const { testResults } = JSON.parse(readFileSync(process.argv[2], 'utf8'));

for (const { name, assertionResults } of testResults) {
  for (const { status, fullName } of assertionResults.filter((test) => test.status !== 'passed')) {
    console.error(`error: ${status}: ${name}: ${fullName}`);
    process.exitCode = 1;
  }
}
