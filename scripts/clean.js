// Chunks are named by their content, so those of an earlier build would otherwise be packed too.
import { rmSync } from 'node:fs';

rmSync('dist', { recursive: true, force: true });
