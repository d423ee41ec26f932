import { setTimeout } from 'node:timers/promises';

const QUICK_REQUEST_MS = 15;

/**
 * A pause between two long steps of a large request. A turn of the event loop would be too short:
 * another request needs several, and would wait for a long step in each.
 */
export function giveWay(): Promise<void> {
  return setTimeout(QUICK_REQUEST_MS);
}
