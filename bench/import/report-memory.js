import { isMainThread } from 'node:worker_threads';

// Loaded into the command under test. The figure is the whole process's, in kilobytes.
if (isMainThread) {
  process.on('exit', () => console.error(`peak-rss ${process.resourceUsage().maxRSS}`));
}
