#!/usr/bin/env node
import { shippedFile, supervise } from '@betterest/core';

// Parsers make garbage fast, and a larger young generation spends much less time collecting it.
const HEAP_FLAGS = ['--max-semi-space-size=64'];

void supervise([...HEAP_FLAGS, ...process.execArgv, shippedFile('main.cjs'), ...process.argv.slice(2)]).then(
  (exitCode) => process.exit(exitCode),
  (error: unknown) => {
    console.error(error);
    process.exit(2);
  },
);
