#!/usr/bin/env node
import { shippedFile, supervise } from '@betterest/core';

void supervise([...process.execArgv, shippedFile('supervised.cjs'), ...process.argv.slice(2)]).then(
  (exitCode) => process.exit(exitCode),
  (error: unknown) => {
    console.error(error);
    process.exit(2);
  },
);
