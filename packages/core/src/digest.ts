import { createHash } from 'node:crypto';

export function digest(data: string | Uint8Array): string {
  return createHash('sha1').update(data).digest('base64url');
}
